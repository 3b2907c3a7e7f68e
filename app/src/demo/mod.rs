//! A made-up supplier's year, lived through the same operations as any operator's.

mod cast;
mod market;
mod operator;
mod papers;
mod story;
mod users;
mod year;

pub use self::papers::papers;
pub use self::story::{Chapter, Story};
pub use self::users::{DemoUser, add_users};
pub use self::year::live;

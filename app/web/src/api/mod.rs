//! The API: the office's operations at their addresses, with the JSON that the command line gives.

mod describe;
mod endpoints;
mod openapi;
mod operation;
mod reply;

pub use self::openapi::route as openapi_route;
pub use self::reply::refusal;
use crate::route::Route;

pub fn routes() -> Vec<Route> {
    dohovir_office::operations().flat_map(operation::routes).chain(endpoints::routes()).collect()
}

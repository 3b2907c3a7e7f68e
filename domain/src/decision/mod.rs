//! What a story decides with. It knows no story.

pub(crate) mod deciding;
pub(crate) mod guards;
pub(crate) mod outcome;
pub(crate) mod story_event;

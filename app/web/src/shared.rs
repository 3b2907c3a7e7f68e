use std::sync::Arc;

use dohovir_office::Office;

use crate::digest::Digests;
use crate::sessions::Sessions;
use crate::traffic::Traffic;
use crate::uploads::Held;

/// What all requests share.
pub struct Shared {
    pub office: Arc<Office>,
    pub traffic: Traffic,
    pub sessions: Sessions,
    pub held: Held,
    pub digests: Arc<Digests>,
}

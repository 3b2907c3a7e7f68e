//! Named locks within one process, for the back ends that no second process can open.

use std::collections::HashSet;
use std::sync::Arc;

use parking_lot::Mutex;

#[derive(Clone, Default)]
pub struct Claims(Arc<Mutex<HashSet<String>>>);

struct Claim {
    claims: Claims,
    name: String,
}

impl Claims {
    pub fn try_claim(&self, name: &str) -> Option<Box<dyn Send>> {
        let was_free = self.0.lock().insert(name.into());
        was_free.then(|| Box::new(Claim { claims: self.clone(), name: name.into() }) as Box<dyn Send>)
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.claims.0.lock().remove(&self.name);
    }
}

//! The files that come with a request.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use axum::body::Bytes;
use dohovir_files::Input;
use parking_lot::Mutex;

const HELD_FOR: Duration = Duration::from_secs(30 * 60);

#[derive(Clone)]
pub struct Upload {
    pub name: String,
    pub bytes: Bytes,
}

impl Upload {
    pub fn input(&self) -> Input {
        Input::from_bytes(&self.name, self.bytes.to_vec())
    }
}

/// Each user's latest files, between a preview and its confirmation: a browser cannot be made to send them again.
#[derive(Default)]
pub struct Held(Mutex<HashMap<String, Kept>>);

struct Kept {
    key: String,
    uploads: Vec<Upload>,
    since: Instant,
}

impl Held {
    pub fn keep(&self, user: &str, key: &str, uploads: &[Upload]) {
        self.0.lock().insert(user.into(), Kept { key: key.into(), uploads: uploads.to_vec(), since: Instant::now() });
    }

    pub fn get(&self, user: &str, key: &str) -> Vec<Upload> {
        let mut all = self.0.lock();
        all.retain(|_, kept| kept.since.elapsed() < HELD_FOR);
        all.get(user).filter(|kept| kept.key == key).map(|kept| kept.uploads.clone()).unwrap_or_default()
    }
}

//! The values that are kept outside the log, in two files of which either is enough.

use std::collections::BTreeMap;

use super::disk::{Disk, PRIVATE};
use crate::backend::{Fault, codec};

/// None if both files are damaged. That stops whoever needs a private value, and nobody else.
pub struct Private(Option<Values>);

#[derive(Clone, Default)]
struct Values {
    /// Tells the newer file from the older, after a crash between the two writes.
    generation: u64,
    by_name: BTreeMap<Vec<u8>, Vec<u8>>,
}

impl Private {
    pub fn create(disk: &Disk) -> Result<(), Fault> {
        Values::default().save(disk)
    }

    /// Reads both files, and mends one that is damaged or behind.
    pub fn load(disk: &Disk) -> Result<Self, Fault> {
        let mut copies = Vec::new();
        for name in PRIVATE {
            copies.push((name, disk.read(name)?.and_then(|bytes| Values::read(&bytes))));
        }
        let whole = copies.iter().filter_map(|(name, values)| Some((name, values.as_ref()?)));
        let Some((source, newest)) = whole.max_by_key(|(_, values)| values.generation) else { return Ok(Self(None)) };
        for (name, values) in &copies {
            match values {
                Some(values) if values.generation == newest.generation => {}
                Some(_) => disk.replace(name, &newest.to_bytes()?)?,
                None => {
                    let was = if disk.has(name)? { "damaged" } else { "missing" };
                    let kept = disk.keep_copy(name)?;
                    disk.replace(name, &newest.to_bytes()?)?;
                    disk.report(format!("{name} was {was}, and was restored from {source}{kept}"));
                }
            }
        }
        Ok(Self(Some(newest.clone())))
    }

    pub fn get(&self, disk: &Disk, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        Ok(self.values(disk)?.by_name.get(name.as_bytes()).cloned())
    }

    pub fn set(&mut self, disk: &Disk, name: &str, value: &[u8]) -> Result<(), Fault> {
        let mut values = self.values(disk)?.clone();
        values.generation += 1;
        values.by_name.insert(name.into(), value.into());
        let saved = values.save(disk);
        match saved {
            Ok(()) => self.0 = Some(values),
            // The first file may have been written. What counts is what the next opening would find.
            Err(_) => *self = Self::load(disk)?,
        }
        saved
    }

    fn values(&self, disk: &Disk) -> Result<&Values, Fault> {
        self.0.as_ref().ok_or_else(|| {
            Fault::new(format!(
                "both {} in {} are missing or damaged, so the passwords are lost. The events are whole. Copy either \
                 file back from a copy of the folder, or move the events to a new store with `dohovir audit export` \
                 and `dohovir audit replay` and set the passwords again",
                PRIVATE.join(" and "),
                disk.folder().display()
            ))
        })
    }
}

impl Values {
    fn read(bytes: &[u8]) -> Option<Self> {
        let mut fields = codec::unseal(bytes)?;
        let mut values = Self { generation: fields.u64()?, by_name: BTreeMap::new() };
        while !fields.0.is_empty() {
            values.by_name.insert(fields.sized()?.into(), fields.sized()?.into());
        }
        Some(values)
    }

    fn to_bytes(&self) -> Result<Vec<u8>, Fault> {
        let mut entries = Vec::new();
        for (name, value) in &self.by_name {
            codec::put_sized(&mut entries, name)?;
            codec::put_sized(&mut entries, value)?;
        }
        Ok(codec::seal(&[&self.generation.to_le_bytes(), &entries]))
    }

    fn save(&self, disk: &Disk) -> Result<(), Fault> {
        let bytes = self.to_bytes()?;
        PRIVATE.iter().try_for_each(|name| disk.replace(name, &bytes))
    }
}

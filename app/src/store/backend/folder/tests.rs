//! Damage, crashes and failed writes.

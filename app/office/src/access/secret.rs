//! Making secrets, and checking them against their hashes.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use dohovir_domain::refuse;
use parking_lot::Mutex;
use sha2::{Digest, Sha256};

use crate::failure::Failure;

const SHORTEST_PASSWORD: usize = 12;
const LONGEST_PASSWORD: usize = 200;

/// Argon2 takes 19 MiB and a core, so a flood of sign-ins waits in line.
static HASHING: Mutex<()> = Mutex::new(());

fn random_bytes<const N: usize>() -> Result<[u8; N], Failure> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(Failure::fault)?;
    Ok(bytes)
}

/// 192 random bits, in hex.
pub fn random() -> Result<String, Failure> {
    random_bytes::<24>().map(hex::encode)
}

/// Enough for a random secret, which cannot be guessed. Digests are compared in its place, so timing tells nothing.
pub fn digest(secret: &str) -> String {
    hex::encode(Sha256::digest(secret))
}

/// 80 random bits as four groups of four signs, none of which looks like another.
pub fn new_password() -> Result<String, Failure> {
    const SIGNS: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
    let group = |bytes: &[u8]| bytes.iter().map(|byte| char::from(SIGNS[usize::from(byte % 32)])).collect();
    Ok(random_bytes::<16>()?.chunks(4).map(group).collect::<Vec<String>>().join("-"))
}

pub(super) fn hash_password(password: &str) -> Result<String, Failure> {
    if !(SHORTEST_PASSWORD..=LONGEST_PASSWORD).contains(&password.chars().count()) {
        refuse!(
            "weak-password",
            "A password has {SHORTEST_PASSWORD} to {LONGEST_PASSWORD} characters.",
            "Пароль має містити від {SHORTEST_PASSWORD} до {LONGEST_PASSWORD} символів."
        );
    }
    let _turn = HASHING.lock();
    Ok(Argon2::default().hash_password(password.as_bytes()).map_err(Failure::fault)?.to_string())
}

/// With no hash it takes as long as with one, so that the time does not tell which users there are.
pub(super) fn is_password(password: &str, hash: Option<&str>) -> bool {
    let _turn = HASHING.lock();
    match hash.and_then(|hash| PasswordHash::new(hash).ok()) {
        Some(hash) => Argon2::default().verify_password(password.as_bytes(), &hash).is_ok(),
        None => {
            std::hint::black_box(Argon2::default().hash_password(password.as_bytes()).is_ok());
            false
        }
    }
}

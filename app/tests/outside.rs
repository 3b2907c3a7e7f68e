//! Cargo builds a package's binary only for that package's own tests. This one shares its name with the suite in
//! `tests/`, so `cargo test --workspace --test outside` always drives a fresh binary.

use std::process::Command;

#[test]
fn the_binary_tells_its_version() {
    let output = Command::new(env!("CARGO_BIN_EXE_dohovir")).arg("--version").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), concat!("dohovir ", env!("CARGO_PKG_VERSION")));
}

//! The binary, driven as its users drive it. One test program, since each costs a link.

mod billing;

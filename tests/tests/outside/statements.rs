//! Where the money of a bank's statement goes.

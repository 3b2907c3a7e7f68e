//! How an import reads a file, and what it says of that.

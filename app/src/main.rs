mod import;
mod store;

fn main() {}

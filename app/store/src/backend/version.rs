/// The version of the stored format that this release writes, and the newest that it opens.
pub const FORMAT: u32 = 1;

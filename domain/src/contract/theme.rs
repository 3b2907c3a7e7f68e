/// What an event of a contract is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theme {
    /// Its term, its offer, its consumer and its sites.
    Contract,
    Volume,
    Invoice,
    Payment,
    /// Warnings and disconnections.
    Warning,
}

/// The phrases that are there, with semicolons between.
macro_rules! phrases {
    ($($phrase:expr),+ $(,)?) => {
        Text::join(&[$(Option::<Text>::from($phrase)),+].into_iter().flatten().collect::<Vec<_>>(), "; ")
    };
}

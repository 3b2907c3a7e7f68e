//! Old debts move in, and mistakes are mended.

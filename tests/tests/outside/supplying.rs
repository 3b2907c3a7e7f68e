//! Who supplies a site, on which days and on what terms.

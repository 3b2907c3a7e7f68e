//! The bounds on what a file may ask of the machine. `docs/files.md` states them.

use dohovir_domain::{Text, say};

const MIB: u64 = 1 << 20;

/// A month of 100,000 hourly sites is 2.6 GB.
pub const FILE_BYTES: u64 = 16 * 1024 * MIB;
pub const TOML_BYTES: u64 = 16 * MIB;
/// Any file but a table of volumes.
pub const LIST_BYTES: u64 = 512 * MIB;
/// XLS, ODS, DBF, HTML and iFOBS files are held in memory whole.
pub const HELD_BYTES: u64 = 64 * MIB;
pub const HELD_CELLS: usize = 8_000_000;
/// The files in one archive.
pub const MEMBERS: usize = 10_000;
pub const UNPACKED_BYTES: u64 = 512 * MIB;
/// The parts of a workbook that are held in memory, unlike its sheets.
pub const SHARED_TEXT_BYTES: u64 = 64 * MIB;
pub const OTHER_PART_BYTES: u64 = 8 * MIB;
/// Between two tags of a workbook. A cell of Excel holds 32,767 characters.
pub const XML_RUN_BYTES: usize = 1 << 20;
pub const SHEETS: usize = 256;
pub const ROW_BYTES: usize = 64 * 1024;
pub const COLUMNS: usize = 1024;
/// How far down a header may stand, in rows that are not empty.
pub const TITLE_ROWS: usize = 50;
/// Payments, contracts' sites, or monthly volumes.
pub const LIST_ROWS: usize = 1_000_000;
/// Each takes 3 KB.
pub const SITE_MONTHS: usize = 500_000;
/// Days of sites, in one table of half-hours or quarter-hours. Each takes up to 2 KB.
pub const PARTED_DAYS: usize = 500_000;
/// The payments in one entry of a camt statement.
pub const BATCH_PAYMENTS: usize = 50_000;
pub const XML_DEPTH: usize = 32;

pub fn too_large(limit_bytes: u64) -> Text {
    let mib = limit_bytes / MIB;
    say!(
        "the file is over the limit of {mib} MiB for its kind; split it",
        "файл перевищує межу {mib} МіБ для файлів цього виду; розділіть його"
    )
}

pub fn too_many_rows() -> Text {
    say!(
        "one import takes at most {LIST_ROWS} such rows; split it",
        "за один імпорт можна завантажити не більш як {LIST_ROWS} таких рядків; розділіть його"
    )
}

pub fn row_too_long() -> Text {
    say!(
        "the row is over the limit of {ROW_BYTES} bytes or {COLUMNS} columns",
        "рядок перевищує межу: {ROW_BYTES} байтів або {COLUMNS} стовпці"
    )
}

pub fn too_many_site_months() -> Text {
    say!(
        "one import takes at most {SITE_MONTHS} months of all its sites together; load a month at a time",
        "за один імпорт можна завантажити не більш як {SITE_MONTHS} місяців усіх площадок разом; завантажуйте помісячно"
    )
}

pub fn too_deep() -> Text {
    say!(
        "elements are nested more than {XML_DEPTH} deep, which no table or statement needs",
        "глибина вкладення елементів перевищує {XML_DEPTH}, чого не буває в таблиці чи виписці"
    )
}

pub fn too_many_cells() -> Text {
    say!(
        "the file is over the limit of {HELD_CELLS} cells, or of text in them, for its kind; save the table as CSV",
        "файл перевищує межу для цього виду: {HELD_CELLS} клітинок або обсяг тексту в них; збережіть таблицю як CSV"
    )
}

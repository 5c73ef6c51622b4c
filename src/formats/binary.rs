//! Files that are not plain text, named for what they are.

use crate::input::{Code, Diagnostic, Source};

const AS_CSV: &str = "save the sheet as CSV";
const FROM_OCTAVE: &str =
    "save the matrix as text, with `writematrix(A, \"a.csv\")` or Octave's `save -text a.txt A`";
const AS_TEXT: &str = "save the matrix as plain text, such as CSV";

/// How each kind starts once it is decoded, with `?` for a byte that is not UTF-8; what it is; and
/// what to do.
const KINDS: [(&str, &str, &str); 16] = [
    ("\u{1F}?\u{8}", "compressed with gzip", "unpack it with `gunzip -k`"),
    ("?7zXZ\0", "compressed with xz", "unpack it with `unxz -k`"),
    ("(?/?", "compressed with zstd", "unpack it with `unzstd`"),
    ("BZh", "compressed with bzip2", "unpack it with `bunzip2 -k`"),
    ("PK\u{3}\u{4}", "a zip archive", "unpack it with `unzip`"),
    ("??\u{11}\u{871}\u{1A}", "an xls workbook", AS_CSV),
    ("?NUMPY", "a NumPy npy file", FROM_NUMPY),
    ("MATLAB 5.0 MAT-file", "a binary MAT-file", FROM_OCTAVE),
    ("MATLAB 7.3 MAT-file", "a binary MAT-file", FROM_OCTAVE),
    ("Octave-1-", "a binary Octave file", FROM_OCTAVE),
    ("?HDF\r\n", "an HDF5 file", AS_TEXT),
    ("PAR1\u{15}", "a Parquet file", AS_TEXT),
    ("%PDF-", "a PDF document", AS_TEXT),
    ("{\\rtf", "a rich text document", AS_TEXT),
    ("SQLite format 3\0", "an SQLite database", AS_TEXT),
    ("version https://git-lfs", "a Git LFS pointer", "fetch the content with `git lfs pull`"),
];
const FROM_NUMPY: &str = "save the array as text, with `numpy.savetxt(\"a.txt\", A, fmt=\"%s\")`";

/// Zip archives, by a name that is stored in them.
const ARCHIVES: [(&str, &str, &str); 3] = [
    ("xl/workbook", "an xlsx workbook", AS_CSV),
    ("opendocument.spreadsheet", "an ods workbook", AS_CSV),
    (".npy", "a NumPy npz archive", FROM_NUMPY),
];

pub(super) fn refuse(source: &Source) -> Result<(), Diagnostic> {
    let shown = |c: char| if c == '\u{FFFD}' { '?' } else { c };
    let opening: String = source.text.chars().take(200).map(shown).collect();
    let is_zip = opening.starts_with("PK\u{3}\u{4}");
    let archive = ARCHIVES.iter().find(|(name, ..)| is_zip && source.text.contains(name));
    let known = archive.or_else(|| KINDS.iter().find(|(start, ..)| opening.starts_with(start)));
    let (kind, help) = match known {
        Some(&(_, kind, help)) => (kind, help),
        None if opening.contains('\0') => ("not text", AS_TEXT),
        None => return Ok(()),
    };
    Err(Diagnostic::error(Code::Io, format!("{} is {kind}", source.name), help))
}

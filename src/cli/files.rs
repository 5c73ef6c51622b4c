//! Reading files within the size limit, and writing them whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::Path;

use crate::input::{Code, Diagnostic, Limits};

pub(super) const STANDARD_INPUT: &str = "-";

/// What to call a file in messages.
pub(super) fn name(path: &Path) -> String {
    if path == Path::new(STANDARD_INPUT) { "<stdin>".into() } else { path.display().to_string() }
}

pub(super) fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Diagnostic> {
    let too_large = || {
        Limits::exceeded(
            &format!("the size of {} in bytes", name(path)),
            limits.file_size,
            "file-size",
        )
    };
    let limit = limits.file_size as u64;
    let mut bytes = Vec::new();
    let outcome = if path == Path::new(STANDARD_INPUT) {
        io::stdin().take(limit.saturating_add(1)).read_to_end(&mut bytes)
    } else if fs::metadata(path).is_ok_and(|metadata| metadata.len() > limit) {
        return Err(too_large());
    } else {
        File::open(path).and_then(|file| file.take(limit.saturating_add(1)).read_to_end(&mut bytes))
    };
    outcome.map_err(|error| failure("read", path, &error))?;
    if bytes.len() > limits.file_size { Err(too_large()) } else { Ok(bytes) }
}

/// Writes beside the target and renames, so that a reader or a crash sees the old file or the new.
pub(super) fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    let attempt = || -> io::Result<()> {
        // A link is followed, not replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let old = fs::metadata(&target).ok();
        match &old {
            Some(old) if !old.is_file() => {
                return buffered(File::options().write(true).open(&target)?, content);
            }
            Some(old) if old.permissions().readonly() => {
                return Err(ErrorKind::PermissionDenied.into());
            }
            _ => {}
        }
        let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty());
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let mut file = tempfile::Builder::new()
            .prefix(".lk")
            .make_in(folder.unwrap_or(Path::new(".")), create)?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        buffered(&mut file, content)?;
        file.as_file().sync_all()?;
        file.persist(&target).map(drop).map_err(|error| error.error)
    };
    attempt().map_err(|error| failure("write", path, &error))
}

pub(super) fn buffered(
    sink: impl Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out)?;
    out.flush()
}

pub(super) fn are_same(a: &Path, b: &Path) -> bool {
    a.is_file() && matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

pub(super) fn failure(verb: &str, path: &Path, error: &io::Error) -> Diagnostic {
    let help = match (error.kind(), verb) {
        (ErrorKind::NotFound, "read") => {
            "check the path; after `from`, it is relative to the .lk file"
        }
        (ErrorKind::NotFound, _) => "create the folder first",
        (ErrorKind::PermissionDenied, _) => "check the permissions of the file and its folder",
        (ErrorKind::IsADirectory, _) => "name a file, not a folder",
        _ => "check the path and the device",
    };
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
    Diagnostic::error(Code::Io, format!("cannot {verb} {}: {reason}", name(path)), help)
}

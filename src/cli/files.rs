//! Reading files within the size limit, and writing them whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use crate::session::{Diagnostic, Limits, Text, failure, read_all};

pub(super) const STANDARD_INPUT: &str = "-";
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// What to call a file in messages.
pub(super) fn name(path: &Path) -> &Path {
    if path == Path::new(STANDARD_INPUT) { Path::new("<stdin>") } else { path }
}

/// The program in a file, or on standard input.
pub(super) fn text(
    path: &Path,
    output: Option<&Path>,
    limits: &Limits,
) -> Result<Text, Diagnostic> {
    Ok(Text::of_file(name(path), &read(path, output, limits)?))
}

pub(super) fn read(
    path: &Path,
    output: Option<&Path>,
    limits: &Limits,
) -> Result<Vec<u8>, Diagnostic> {
    let shown = name(path).display().to_string();
    if path == Path::new(STANDARD_INPUT) {
        return read_all(spare(Handle::stdin, output).map(|()| io::stdin()), &shown, limits);
    }
    read_all(open(path, output), &shown, limits)
}

/// Opens a file that `output` must not replace.
pub(super) fn open(path: &Path, output: Option<&Path>) -> io::Result<File> {
    let file = File::open(path)?;
    spare(|| Handle::from_file(file.try_clone()?), output)?;
    Ok(file)
}

fn spare(input: impl FnOnce() -> io::Result<Handle>, output: Option<&Path>) -> io::Result<()> {
    if output.is_some_and(|output| is_regular_file(output, input)) {
        return Err(io::Error::new(ErrorKind::ResourceBusy, "it is both read and written"));
    }
    Ok(())
}

/// Whether `path` is a regular file, and the one that `handle` gives.
fn is_regular_file(path: &Path, handle: impl FnOnce() -> io::Result<Handle>) -> bool {
    path.is_file() && matches!((Handle::from_path(path), handle()), (Ok(a), Ok(b)) if a == b)
}

/// Replaces a file so that a reader or a crash sees the old content or the new. Links to it, its
/// owner and its permissions stay. A device, a pipe or a file that is open already is added to.
pub(super) fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    let attempt = || {
        let (target, old) = (follow(path), fs::metadata(path).ok());
        if is_regular_file(path, Handle::stdout) {
            return content(&mut io::stdout().lock());
        }
        if is_regular_file(path, Handle::stderr) {
            return content(&mut io::stderr().lock());
        }
        match &old {
            Some(old) if !old.is_file() || is_descriptor(&target) => {
                content(&mut File::options().append(true).open(path)?)
            }
            Some(old) if old.permissions().readonly() => Err(ErrorKind::PermissionDenied.into()),
            old => replace(&target, old.as_ref(), content),
        }
    };
    match attempt() {
        // Whoever was reading has all that they want.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.map_err(|error| failure("write", &path.display().to_string(), &error)),
    }
}

/// Where `path` leads through links, whether or not anything is there.
fn follow(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| {
        let link = fs::read_link(path).ok().filter(|_| !is_descriptor(path))?;
        Some(folder(path).join(link))
    };
    let trail = std::iter::successors(Some(path.to_owned()), next);
    trail.take(MOST_LINKS).last().unwrap_or_default()
}

/// Whether `path` names a file that a process has open, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    folder(path).canonicalize().is_ok_and(|folder| {
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    })
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(
    target: &Path,
    old: Option<&Metadata>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut new = beside(target)?;
    let stands_in = old.map_or(Ok(true), |old| stand_in(new.as_file(), old))?;
    content(&mut new)?;
    new.as_file().sync_all()?;
    if stands_in {
        return new.persist(target).map(drop).map_err(|error| error.error);
    }
    // A rename would part the file from its other names or its owner. The whole new content is
    // beside it while it is overwritten, and the old is put back if that fails.
    let mut backup = beside(target)?;
    io::copy(&mut File::open(target)?, &mut backup)?;
    overwrite(target, &mut new).inspect_err(|_| {
        if overwrite(target, &mut backup).is_err() {
            backup.disable_cleanup(true);
        }
    })
}

fn beside(target: &Path) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".lk").make_in(folder(target), create)
}

fn overwrite(target: &Path, source: &mut NamedTempFile) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    source.rewind()?;
    let length = io::copy(source, &mut file)?;
    file.set_len(length)?;
    file.sync_all()
}

/// Gives `new` the owner and the permissions of `old`, and says whether it can now take its place.
fn stand_in(new: &File, old: &Metadata) -> io::Result<bool> {
    #[cfg(unix)]
    let can = {
        use std::os::unix::fs::{MetadataExt, fchown};
        fchown(new, Some(old.uid()), Some(old.gid())).is_ok() && old.nlink() == 1
    };
    #[cfg(not(unix))]
    let can = true;
    new.set_permissions(old.permissions())?;
    Ok(can)
}

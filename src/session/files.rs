//! The texts that a session is given, and the files that it may read for them.

use std::collections::HashMap;
use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Code, Diagnostic, Limits, Options};
use crate::input::{self, Source, Sources, decode};
use crate::syntax::ast::Name;

/// A program's text, with what to call it in diagnostics and where its files are.
///
/// Any string converts to one that is called `<text>`.
#[derive(Clone, Debug)]
pub struct Text {
    pub(super) name: String,
    pub(super) content: String,
    path: Option<PathBuf>,
    pub(super) is_entry: bool,
}

impl Text {
    /// A text whose paths are relative to the current folder.
    pub fn new(name: impl Into<String>, content: impl Into<String>) -> Text {
        Text { name: name.into(), content: content.into(), path: None, is_entry: false }
    }

    /// The text of the file at `path`, which holds `bytes` in UTF-8, UTF-16 or UTF-32. Its paths
    /// are relative to the file's folder.
    pub fn of_file(path: impl AsRef<Path>, bytes: &[u8]) -> Text {
        let path = path.as_ref();
        Text { path: Some(path.into()), ..Text::new(path.display().to_string(), decode(bytes)) }
    }

    /// Lets an expression on its own stand for a `print`, as in the REPL.
    pub fn interactive(self) -> Text {
        Text { is_entry: true, ..self }
    }

    /// What diagnostics call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text itself.
    pub fn content(&self) -> &str {
        &self.content
    }
}

impl<S: AsRef<str>> From<S> for Text {
    fn from(content: S) -> Text {
        Text::new("<text>", content.as_ref())
    }
}

type Open = dyn Fn(&Path) -> io::Result<Box<dyn Read>> + Send + Sync;

/// The files that `from` and `use` may read.
#[derive(Clone)]
pub struct Files {
    open: Arc<Open>,
    /// The folder that paths start from and stay in.
    root: Option<PathBuf>,
}

impl Files {
    /// No file at all. This is the default.
    pub fn none() -> Files {
        Files::with(|_| Err::<File, _>(refusal("this session reads no files")))
    }

    /// Any file that the process can open.
    pub fn any() -> Files {
        Files::with(|path| File::open(path))
    }

    /// The files in `folder` and below it, where relative paths start. A path that leads out of
    /// it, by `..` or by a link, is refused.
    pub fn under(folder: impl Into<PathBuf>) -> Files {
        let folder = folder.into();
        let folder = std::path::absolute(&folder).unwrap_or(folder);
        let root = Some(folder.clone());
        Files { root, ..Files::with(move |path| File::open(confined(&folder, path)?)) }
    }

    /// What tells the file at `path` from all others.
    fn origin(&self, path: &Path) -> PathBuf {
        match &self.root {
            Some(root) => confined(root, path).unwrap_or_else(|_| root.join(path)),
            None => path.canonicalize().unwrap_or_else(|_| path.to_owned()),
        }
    }

    /// Whatever `open` gives for a path.
    pub fn with<R: Read + 'static>(
        open: impl Fn(&Path) -> io::Result<R> + Send + Sync + 'static,
    ) -> Files {
        Files { open: Arc::new(move |path| Ok(Box::new(open(path)?))), root: None }
    }
}

impl Default for Files {
    fn default() -> Files {
        Files::none()
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Files").finish_non_exhaustive()
    }
}

#[cfg(feature = "python")]
impl super::Session {
    /// The text of a file that the caller names, which need not be among the session's [`Files`].
    /// If it is in the folder of [`Files::under`], so are the files beside it.
    pub(crate) fn text_of_file(&self, path: &Path) -> Result<Text, Diagnostic> {
        let Options { files, limits, .. } = &self.options;
        let bytes = read_all(File::open(path), &path.display().to_string(), limits)?;
        let text = Text::of_file(path, &bytes);
        let inside = || {
            let (root, folder) = (files.root.as_ref()?, std::path::absolute(path).ok()?);
            let folder = folder.parent()?.canonicalize().ok()?;
            Some(folder.strip_prefix(root.canonicalize().ok()?).ok()?.join(path.file_name()?))
        };
        Ok(Text { path: inside().or(text.path), ..text })
    }
}

/// The file at `path` in `folder`. A path that leaves the folder gets one error whatever is there,
/// so that a text learns nothing of what is outside.
fn confined(folder: &Path, path: &Path) -> io::Result<PathBuf> {
    let outside = || refusal("it is outside the folder that this session may read");
    let (root, whole) = (folder.canonicalize()?, folder.join(path));
    let before_parent = whole.ancestors().filter(|part| part.ends_with(".."));
    let mut stations: Vec<_> = before_parent.filter_map(Path::parent).collect();
    stations.retain(|station| !folder.starts_with(station));
    for station in stations.into_iter().rev().chain([&*whole]) {
        let deepest = station.ancestors().find(|part| part.symlink_metadata().is_ok());
        let real = deepest.and_then(|part| part.canonicalize().ok()).ok_or_else(outside)?;
        let is_above = station != whole && deepest == Some(station) && root.starts_with(&real);
        if !real.starts_with(&root) && !is_above {
            return Err(outside());
        }
    }
    whole.canonicalize()
}

fn refusal(reason: &str) -> io::Error {
    io::Error::new(ErrorKind::Unsupported, reason)
}

/// Reads the files that one text names, each relative to the file that names it.
pub(super) struct Reader<'a> {
    options: &'a Options,
    sources: &'a Sources,
    /// By the base of a source.
    folders: HashMap<usize, PathBuf>,
    /// By origin, so that a file is read once.
    read: HashMap<PathBuf, Arc<Source>>,
}

impl<'a> Reader<'a> {
    pub fn new(options: &'a Options, sources: &'a Sources) -> Reader<'a> {
        Reader { options, sources, folders: HashMap::new(), read: HashMap::new() }
    }

    pub fn add(&mut self, text: Text) -> Arc<Source> {
        let origin = text.path.as_ref().map(|path| self.options.files.origin(path));
        let source = self.sources.add_file(text.name, text.content, origin.clone());
        let folder = text.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        self.folders.insert(source.base, folder.to_owned());
        self.read.extend(origin.map(|origin| (origin, Arc::clone(&source))));
        source
    }

    pub fn load(&mut self, name: &Name) -> Result<Arc<Source>, input::Diagnostic> {
        let Options { files, limits, .. } = self.options;
        let path = self.folders[&self.sources.containing(name.span).base].join(&*name.text);
        if let Some(source) = self.read.get(&files.origin(&path)) {
            return Ok(Arc::clone(source));
        }
        let bytes = read_all((files.open)(&path), &path.display().to_string(), limits);
        let bytes = bytes.map_err(|error| error.plain().clone().label(name.span, "this file"))?;
        Ok(self.add(Text::of_file(path, &bytes)))
    }
}

/// All the bytes of the file called `name`, unless they are past the limit.
pub(crate) fn read_all(
    opened: io::Result<impl Read>,
    name: &str,
    limits: &Limits,
) -> Result<Vec<u8>, Diagnostic> {
    let (mut bytes, most) = (Vec::new(), (limits.file_size as u64).saturating_add(1));
    let read = opened.and_then(|file| file.take(most).read_to_end(&mut bytes));
    read.map_err(|error| failure("read", name, &error))?;
    if bytes.len() > limits.file_size {
        let subject = format!("the size of {name} in bytes");
        let error = Limits::exceeded(&subject, limits.file_size, "file-size");
        return Err(Diagnostic::unplaced(error));
    }
    Ok(bytes)
}

/// The error for a file that could not be read or written, as `verb` says.
pub(crate) fn failure(verb: &str, name: &str, error: &io::Error) -> Diagnostic {
    let help = match (error.kind(), verb) {
        (ErrorKind::NotFound, "read") => {
            "check the path; after `from` or `use`, it is relative to the .lk file"
        }
        (ErrorKind::NotFound, _) => "create the folder first",
        (ErrorKind::PermissionDenied, _) => "check the permissions of the file and its folder",
        (ErrorKind::IsADirectory, _) => "name a file, not a folder",
        (ErrorKind::Unsupported, "read") => "allow it in the session's options, under `files`",
        (ErrorKind::ResourceBusy, "read") => "give -o another file",
        _ => "check the path and the device",
    };
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
    Diagnostic::error(Code::Io, format!("cannot {verb} {name}: {reason}"), help)
}

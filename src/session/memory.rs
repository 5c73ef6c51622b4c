//! How near the process is to the memory that it may have.
//!
//! The limit on cells bounds each matrix. Their total depends on what a program keeps, so it is
//! measured: by Linux's `/proc`, against the resource limits, the control group and the machine.
//! Elsewhere nothing is known, and nothing is reported.

use std::fs::read_to_string;

/// Work that has taken less than this is not to blame, however full the process was.
const BLAMELESS: u64 = 32 << 20;
/// The most that is kept free: more than one matrix at the default limit on cells.
const RESERVE: u64 = 512 << 20;

/// Watches the memory from the start of some work.
pub(crate) struct Gauge {
    /// Each bound in bytes, with the line of `/proc/self/status` that it bounds.
    bounds: Vec<(&'static str, u64)>,
    resident_at_start: u64,
}

impl Gauge {
    pub fn new() -> Gauge {
        let limits = read("/proc/self/limits");
        let bounds = [
            ("VmSize:", number(&limits, "Max address space")),
            ("VmData:", number(&limits, "Max data size")),
            ("RssAnon:", group_limit()),
        ];
        let bounds = bounds.into_iter().filter_map(|(line, bound)| Some((line, bound?))).collect();
        let resident_at_start = kilobytes(&read("/proc/self/status"), "VmRSS:").unwrap_or(0);
        Gauge { bounds, resident_at_start }
    }

    /// The bytes that the process may have, if the work has come close to them.
    pub fn nearly_spent(&self) -> Option<u64> {
        let (status, machine) = (read("/proc/self/status"), read("/proc/meminfo"));
        let resident = kilobytes(&status, "VmRSS:")?;
        if resident < self.resident_at_start + BLAMELESS {
            return None;
        }
        let swap = kilobytes(&machine, "SwapFree:").unwrap_or(0);
        let whole = kilobytes(&machine, "MemAvailable:").map(|free| resident + free + swap);
        let mut bounds = self.bounds.iter().copied().chain(whole.map(|bound| ("VmRSS:", bound)));
        let is_near = |&(line, bound): &(&str, u64)| {
            kilobytes(&status, line).is_some_and(|used| used + RESERVE.min(bound / 8) > bound)
        };
        bounds.find(is_near).map(|(_, bound)| bound)
    }
}

/// The least limit of the control groups that the process is in, of either version.
fn group_limit() -> Option<u64> {
    let groups = read("/proc/self/cgroup");
    let places =
        groups.lines().filter_map(|line| match line.split_once(':')?.1.split_once(':')? {
            ("", path) => Some(("/sys/fs/cgroup", path, "memory.max")),
            ("memory", path) => Some(("/sys/fs/cgroup/memory", path, "memory.limit_in_bytes")),
            _ => None,
        });
    let limits = places.flat_map(|(root, path, file)| {
        let limit = move |group: &std::path::Path| {
            number(&read(&format!("{root}{}/{file}", group.display())), "")
        };
        std::path::Path::new(path).ancestors().filter_map(limit)
    });
    limits.min()
}

fn read(path: &str) -> String {
    read_to_string(path).unwrap_or_default()
}

/// The first word after `key` at the start of a line, if it is a number and not `unlimited`.
fn number(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

fn kilobytes(text: &str, key: &str) -> Option<u64> {
    Some(number(text, key)? << 10)
}

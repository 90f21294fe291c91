//! What shows only in the descriptor as a whole.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use crate::dialects::grads_ctl::ast::Entry;
use crate::dialects::grads_ctl::numbers::is_numeral;
use crate::dialects::grads_ctl::{DataType, Dimension, FaultKind, Opener, Outcome};
use crate::{Parse, SyntaxKind, TextRange, nearest};

/// Entries of which a later one replaces an earlier one.
const SINGLE: [&str; 10] =
    ["dset", "dtype", "undef", "xdef", "ydef", "zdef", "tdef", "edef", "pdef", "vars"];

/// For `xdfopen` an axis starts with the name of a dimension, and no axis is required.
pub(super) fn opener(entries: &[Entry<'_>], path: &Path) -> Opener {
    let is_one_of =
        |word: &str, words: &[&str]| words.iter().any(|it| it.eq_ignore_ascii_case(word));
    let has_extension = |path: &Path, extensions: &[&str]| {
        path.extension().is_some_and(|it| is_one_of(&it.to_string_lossy(), extensions))
    };
    let first_operand = |entry: &Entry<'_>| entry.operands().next().map(|it| it.text().to_owned());
    let axes = entries.iter().filter(|entry| Dimension::of_entry(entry.name()).is_some());
    let firsts: Vec<_> = axes.filter_map(first_operand).collect();
    let names = firsts.iter().filter(|it| !is_numeral(it) && !is_one_of(it, &["linear", "levels"]));
    let data_file = entries.iter().find(|entry| entry.name() == "dset").and_then(first_operand);
    let has_own_metadata = data_file.is_some_and(|name| {
        name.contains("://")
            || has_extension(name.as_ref(), &["nc", "nc4", "cdf", "hdf", "hdf4", "sds"])
    });
    let is_xdf = match firsts.len() {
        0 => has_own_metadata || has_extension(path, &["xdf", "ddf"]),
        count => 2 * names.count() > count,
    };
    if is_xdf { Opener::Xdfopen } else { Opener::Open }
}

impl<'a> Reader<'a> {
    pub(super) fn check_whole(&mut self, parse: &Parse, entries: &[Entry<'a>]) {
        self.check_required(parse, entries);
        self.check_repeats(entries);
        self.check_options();
        self.check_member_times();
        self.check_levels();
        self.check_vector_pairs(entries);
    }

    fn check_required(&mut self, parse: &Parse, entries: &[Entry<'a>]) {
        let required: &[&str] = match (self.descriptor.opener, self.descriptor.data_type) {
            (Opener::Xdfopen, _) => &["dset"],
            (_, DataType::Bufr) => &["dset", "undef", "tdef", "vars"],
            (_, DataType::Station) => &["dset", "stnmap", "undef", "tdef", "vars"],
            (_, DataType::Grib | DataType::Grib2) => {
                &["dset", "index", "undef", "xdef", "ydef", "zdef", "tdef", "vars"]
            }
            _ => &["dset", "undef", "xdef", "ydef", "zdef", "tdef", "vars"],
        };
        let mut present: FxHashSet<_> = entries.iter().map(|entry| entry.name()).collect();
        if present.contains("index") || present.contains("stnmap") {
            present.extend(["index", "stnmap"]);
        }
        // The syntax error of a misspelt entry says it all.
        for error in parse.errors() {
            present.extend(nearest(&self.text[error.range], required.iter().copied()));
            present.extend(error.breaks_structure.then_some("vars"));
        }
        let has_unknown_type =
            self.descriptor.data_type == DataType::Binary && present.contains("dtype");
        if has_unknown_type {
            present.extend(["xdef", "ydef", "zdef"]);
        }
        let missing: Vec<_> = required.iter().copied().filter(|it| !present.contains(it)).collect();
        if !missing.is_empty() {
            let place = entries.first().map(|entry| entry.keyword().range()).unwrap_or_default();
            let message = format!("the descriptor has no `{}`", missing.join("`, no `"));
            self.fault(FaultKind::MissingEntry, Outcome::Refused, place, message);
        }
    }

    fn check_repeats(&mut self, entries: &[Entry<'a>]) {
        let mut latest = FxHashMap::default();
        for &entry in entries.iter().filter(|entry| SINGLE.contains(&entry.name())) {
            let Some(earlier) = latest.insert(entry.name(), entry) else { continue };
            let words = |entry: Entry<'a>| self.text[entry.syntax().range()].split_whitespace();
            let is_same = words(earlier).eq(words(entry));
            let outcome = if is_same { Outcome::Tolerated } else { Outcome::Misread };
            let message = format!("a later `{}` replaces this one", entry.name());
            self.fault(FaultKind::Conflict, outcome, earlier.keyword().range(), message);
        }
    }

    fn check_options(&mut self) {
        let descriptor = &self.descriptor;
        let mut conflicts: Vec<(Outcome, TextRange, &str)> = Vec::new();
        if let Some(range) = descriptor.option("pascals")
            && descriptor.data_type != DataType::Grib2
        {
            conflicts.push((Outcome::Refused, range, "`pascals` is only for `dtype grib2`"));
        }
        if let Some(range) = descriptor.option("big_endian").and(descriptor.option("little_endian"))
        {
            let message = "with `big_endian` too, GrADS swaps the bytes on any machine";
            conflicts.push((Outcome::Misread, range, message));
        }
        if let Some(range) = descriptor.option("template") {
            let is_transposed = |units: &[String]| units.starts_with(&["-1".into(), "20".into()]);
            if descriptor.variables.iter().any(|variable| is_transposed(&variable.units)) {
                let message = "a template cannot be used with the units code `-1,20`";
                conflicts.push((Outcome::Refused, range, message));
            }
            if let Some(file) = &descriptor.data_file
                && descriptor.opener == Opener::Open
                && matches!(descriptor.data_type, DataType::Binary | DataType::Grib)
                && descriptor.count(Dimension::E).is_some_and(|count| count > 1)
                && file.value.contains('%')
                && !file.value.contains("%e")
            {
                let message = "with several members, a template for this format needs `%e`";
                conflicts.push((Outcome::Refused, file.range, message));
            }
        }
        for (outcome, range, message) in conflicts {
            self.fault(FaultKind::Conflict, outcome, range, message);
        }
    }

    fn check_levels(&mut self) {
        let descriptor = &self.descriptor;
        let is_gridded = !matches!(descriptor.data_type, DataType::Station | DataType::Bufr);
        let Some(count) = descriptor.count(Dimension::Z).filter(|_| is_gridded) else { return };
        let deep = descriptor.variables.iter().filter_map(|it| {
            let levels = it.levels.filter(|&levels| levels > count)?;
            Some((
                it.name_range,
                format!("`{}` has {levels} levels, but `zdef` has only {count}", it.name),
            ))
        });
        for (range, message) in deep.collect::<Vec<_>>() {
            self.fault(FaultKind::Count, Outcome::Misread, range, message);
        }
    }

    fn check_vector_pairs(&mut self, entries: &[Entry<'a>]) {
        let known: FxHashSet<_> =
            self.descriptor.variables.iter().map(|it| it.name.clone()).collect();
        let pairs =
            entries.iter().filter(|it| it.name() == "vectorpairs").flat_map(|it| it.operands());
        for pair in
            pairs.filter(|pair| pair.kind() == SyntaxKind::Name && pair.text().contains(','))
        {
            let names = pair.text().to_ascii_lowercase();
            if let Some(name) = names.split(',').find(|name| !known.contains(*name)) {
                let message = format!("there is no variable `{name}`, so this pair is not rotated");
                self.fault(FaultKind::Conflict, Outcome::Misread, pair.range(), message);
            }
        }
    }
}

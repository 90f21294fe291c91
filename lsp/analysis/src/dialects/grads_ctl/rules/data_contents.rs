//! Whether a file of binary grids is what its descriptor says. GrADS never looks.

use kruffy_syntax::TextRange;
use kruffy_syntax::counted;
use kruffy_syntax::grads_ctl::Descriptor;

use crate::dialects::grads_ctl::data::byte_order::{self, ByteOrder};
use crate::dialects::grads_ctl::data::size::Shape;
use crate::dialects::grads_ctl::data::{self, Search};
use crate::dialects::grads_ctl::descriptor;
use crate::rules::{Context, rule};
use crate::{Edit, Safety, Sample, Severity, db};

rule! {
    /// Finds a file of binary grids that has another size than its descriptor gives it.
    ///
    /// GrADS reads such a file without a word, and may show numbers from the wrong place or time.
    ///
    /// The message names the changes that would give that size: a count, `sequential` or a header. A
    /// larger file can be meant, so it gets only a hint unless its size suggests such a cause. Of a
    /// template's files, the first that is there is checked. In the examples, `rain.dat` has 144 bytes.
    ///
    /// Fix: Where Fortran's record lengths explain the size, it adds `options sequential`, which is
    /// unsafe.
    ///
    /// ```grads-ctl bad
    /// dset ^rain.dat
    /// undef -999
    /// xdef 5 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// <FILE rain.dat: 36 little-endian numbers>
    /// ```
    ///
    /// ```grads-ctl good
    /// dset ^rain.dat
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// <FILE rain.dat: 36 little-endian numbers>
    /// ```
    DATA_SIZE = "data-size", Warning, [GradsCtl], size
}

rule! {
    /// Finds a file of binary grids whose bytes are likely in the other order.
    ///
    /// GrADS then shows nonsense in place of the values, and reports no error.
    ///
    /// The lengths of Fortran records tell, where there are any. Otherwise nearly all values of a small
    /// sample must be of ordinary size in the other order, and many of them absurd in this one.
    ///
    /// Fix: It names the other byte order in `options`, which is unsafe.
    ///
    /// ```grads-ctl bad
    /// dset ^rain.dat
    /// options little_endian
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// <FILE rain.dat: 36 big-endian numbers>
    /// ```
    ///
    /// ```grads-ctl good
    /// dset ^rain.dat
    /// options big_endian
    /// undef -999
    /// xdef 4 linear 0 10
    /// ydef 3 linear 0 10
    /// zdef 2 levels 1000 500
    /// tdef 3 linear 00z01jan2020 1dy
    /// vars 1
    /// rain 0 99 Rainfall
    /// endvars
    /// <FILE rain.dat: 36 big-endian numbers>
    /// ```
    BYTE_ORDER = "byte-order", Warning, [GradsCtl], order
}

/// A data file beside what its descriptor says of it.
struct Subject<'a> {
    descriptor: &'a Descriptor,
    name: &'a str,
    /// The name in `dset`.
    range: TextRange,
    shape: Shape,
    sample: &'a Sample,
}

fn subject<'a>(cx: &Context<'a>) -> Option<Subject<'a>> {
    let descriptor = descriptor(cx.db, cx.file);
    let Search::Found(file) = data::search(cx.db, cx.file) else { return None };
    let shape = Shape::of(descriptor, file.times, file.members)?;
    let sample = db::sample(cx.db, &file.path)?;
    let range = descriptor.data_file.as_ref()?.range;
    Some(Subject { descriptor, name: &file.name, range, shape, sample })
}

fn size(cx: &mut Context<'_>) {
    let Some(Subject { name, range, shape, sample, .. }) = subject(cx) else { return };
    if sample.head.starts_with(b"version https://git-lfs") {
        let message = format!("`{name}` is a pointer of Git LFS, and not the data");
        cx.report(&DATA_SIZE, range, message).severity = Severity::Hint;
        return;
    }
    if let Some(format) = other_format(sample).filter(|_| shape.first_record() == Some(0)) {
        let message = format!("`{name}` is read as binary grids, but looks like `dtype {format}`");
        cx.report(&DATA_SIZE, range, message);
        return;
    }
    let size = u128::from(sample.size);
    let wanted = shape.size();
    if !shape.is_sequential
        && shape.value_size == 4
        && byte_order::of_record_mark(shape, sample).is_some()
    {
        let message = format!(
            "`{name}` starts with the length of a Fortran record, and needs `options sequential`"
        );
        let edit = super::entry_after(cx, range, "options sequential");
        cx.report(&DATA_SIZE, range, message).fix(
            Safety::Unsafe,
            "Add `options sequential`",
            [edit],
        );
        return;
    }
    if (wanted.saturating_sub(shape.tail())..=wanted).contains(&size) {
        return;
    }
    let causes = shape.causes(size);
    let texts: Vec<_> = causes.iter().map(|cause| cause.text.as_str()).collect();
    let mut message =
        format!("`{name}` has {}, but the descriptor gives it {wanted}", counted(size, "byte"));
    if !texts.is_empty() {
        message += &format!("; it would fit with {}", texts.join(", or "));
    }
    let diagnostic = cx.report(&DATA_SIZE, range, message);
    if size > wanted && !causes.iter().any(|cause| cause.is_telling) {
        diagnostic.severity = Severity::Hint;
    }
}

/// The `dtype` of a file that starts with the signature of a format.
fn other_format(sample: &Sample) -> Option<&'static str> {
    match sample.head[..] {
        [b'C', b'D', b'F', 1 | 2 | 5, ..] | [0x89, b'H', b'D', b'F', ..] => Some("netcdf"),
        [0x0E, 0x03, 0x13, 0x01, ..] => Some("hdfsds"),
        [b'G', b'R', b'I', b'B', _, _, _, 1, ..] => Some("grib"),
        [b'G', b'R', b'I', b'B', _, _, _, 2, ..] => Some("grib2"),
        _ => None,
    }
}

fn order(cx: &mut Context<'_>) {
    let Some(Subject { descriptor, name, range, shape, sample }) = subject(cx) else { return };
    let has_integers = |units: &[String]| units.starts_with(&["-1".into(), "40".into()]);
    if descriptor.variables.iter().any(|it| has_integers(&it.units))
        || other_format(sample).is_some()
    {
        return;
    }
    let declared = ByteOrder::declared(descriptor);
    // Some lengths read the same in both orders.
    let length = shape.grid_size() as u32;
    let marked =
        byte_order::of_record_mark(shape, sample).filter(|_| length != length.swap_bytes());
    let evidence = match (marked, byte_order::misread_value(descriptor, sample, declared)) {
        (Some(order), _) if order == declared => return,
        (Some(_), _) => "the length of its first record shows that".to_owned(),
        (None, Some((misread, meant))) => {
            format!("GrADS reads {misread:.2e} where that gives {meant:?}")
        }
        (None, None) => return,
    };
    let option = declared.other().option();
    let edit = match descriptor.option("byteswapped").or(descriptor.option(declared.option())) {
        None => super::entry_after(cx, range, &format!("options {option}")),
        // `byteswapped` can be an entry of its own.
        Some(word) if cx.text[..word.start().into()].trim_end_matches(' ').ends_with('\n') => {
            Edit::replace(word, format!("options {option}"))
        }
        Some(word) => Edit::replace(word, option),
    };
    cx.report(&BYTE_ORDER, range, format!("`{name}` seems to need `options {option}`: {evidence}"))
        .fix(Safety::Unsafe, format!("Use `{option}`"), [edit]);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::GradsCtl;

    use super::*;
    use crate::dialects::grads_ctl::testing::changed;
    use crate::testing::{check_rule, unescape};

    fn data(size: usize) -> String {
        format!("//- rain.dat\n{}", "A".repeat(size))
    }

    /// Three grids of 48 bytes, each between two marks.
    fn records(mark: &str) -> String {
        format!("//- rain.dat\n{}", format!("{mark}{}{mark}", "A".repeat(48)).repeat(3))
    }

    #[test]
    fn a_file_of_the_right_size_is_fine() {
        let descriptor = changed(&[]) + &data(144);
        let expected = expect![""];
        check_rule(&DATA_SIZE, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_column_too_many() {
        let descriptor = changed(&[("xdef 4", "xdef 5")]) + &data(144);
        let expected = expect![[r#"
            1: warning «^rain.dat» `rain.dat` has 144 bytes, but the descriptor gives it 180; it would fit with 4 columns in `xdef`
        "#]];
        check_rule(&DATA_SIZE, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn record_marks_that_the_data_lacks() {
        let descriptor = changed(&[("undef", "options sequential\nundef")]) + &data(144);
        let expected = expect![[r#"
            1: warning «^rain.dat» `rain.dat` has 144 bytes, but the descriptor gives it 168; it would fit with no `sequential`
        "#]];
        check_rule(&DATA_SIZE, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_header_that_the_descriptor_lacks() {
        let descriptor = changed(&[]) + &data(164);
        let expected = expect![[r#"
            1: warning «^rain.dat» `rain.dat` has 164 bytes, but the descriptor gives it 144; it would fit with `fileheader 20`
        "#]];
        check_rule(&DATA_SIZE, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn more_time_steps_can_be_meant() {
        let descriptor = changed(&[]) + &data(480);
        let expected = expect![[r#"
            1: hint «^rain.dat» `rain.dat` has 480 bytes, but the descriptor gives it 144; it would fit with 10 time steps in the file
        "#]];
        check_rule(&DATA_SIZE, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_file_of_a_template_holds_only_its_own_times() {
        let descriptor =
            changed(&[("rain.dat", "rain%m1.dat\noptions template"), ("01jan", "31jan")])
                + &data(96).replace("rain", "rain2");
        let expected = expect![""];
        check_rule(&DATA_SIZE, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_projection_gives_the_stored_grid() {
        let descriptor = changed(&[("xdef", "pdef 2 2 nps 1 1 0 100\nxdef")]) + &data(48);
        let expected = expect![""];
        check_rule(&DATA_SIZE, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn records_show_in_the_file_itself() {
        let descriptor = changed(&[]) + &records("0\0\0\0");
        let expected = expect![[r#"
            1: warning «^rain.dat» `rain.dat` starts with the length of a Fortran record, and needs `options sequential`
               Unsafe fix: ["options sequential"]
        "#]];
        check_rule(&DATA_SIZE, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn a_record_mark_gives_the_order() {
        let descriptor = changed(&[("undef", "options sequential little_endian\nundef")])
            + &records("\0\0\x000");
        let expected = expect![[r#"
            1: warning «^rain.dat» `rain.dat` seems to need `options big_endian`: the length of its first record shows that
               Unsafe fix: ["options sequential big_endian"]
        "#]];
        check_rule(&BYTE_ORDER, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn absurd_values_give_the_order() {
        let descriptor = changed(&[("undef", "options little_endian\nundef")])
            + &unescape("<FILE rain.dat: 36 big-endian numbers>\n");
        let expected = expect![[r#"
            1: warning «^rain.dat» `rain.dat` seems to need `options big_endian`: GrADS reads 9.11e-44 where that gives 8.0
               Unsafe fix: ["options big_endian"]
        "#]];
        check_rule(&BYTE_ORDER, GradsCtl, &descriptor, expected);
    }

    #[test]
    fn values_that_are_ordinary_in_both_orders_prove_nothing() {
        let descriptor = changed(&[]) + "//- rain.dat\nAABAAACAAADAAAEAAAFAAAGAAAHA";
        let expected = expect![""];
        check_rule(&BYTE_ORDER, GradsCtl, &descriptor, expected);
    }
}

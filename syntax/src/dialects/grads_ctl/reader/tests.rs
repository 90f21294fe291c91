use std::path::Path;

use crate::Dialect;
use crate::grads_ctl::{AxisValues, Descriptor, Dimension, Opener};

const MODEL: &str = "\
dset ^model.nc
dtype netcdf
undef -999
xdef 4 linear 0 10
ydef 3 linear -10 10
zdef 3 levels 1000
  850, 500
tdef 3 linear 18z31dec1999 6hr
edef 2 names low high
vars 2
T=>Temp 3 t,z,y,x Air  temperature
ps 0 t,y,x Pressure
endvars
";

fn read(text: &str) -> Descriptor {
    Descriptor::read(&Dialect::GradsCtl.parse(text), text, Path::new("a.ctl"))
}

#[test]
fn a_variable_has_its_names_levels_and_description() {
    let descriptor = read(MODEL);
    let variable = descriptor.variable("TEMP").unwrap();
    assert_eq!(variable.name, "temp");
    assert_eq!(variable.alias.as_deref(), Some("T"));
    assert_eq!(variable.levels, Some(3));
    assert_eq!(variable.description, "Air  temperature");
    assert_eq!(&MODEL[variable.name_range], "Temp");
}

#[test]
fn an_axis_has_its_count_and_values() {
    let descriptor = read(MODEL);
    let values = |dimension| descriptor.axis(dimension).unwrap().values.clone();
    assert_eq!(Dimension::ALL.map(|it| descriptor.count(it).unwrap()), [4, 3, 3, 3, 2]);
    assert_eq!(values(Dimension::Y), AxisValues::Linear { start: -10.0, step: 10.0 });
    assert_eq!(values(Dimension::Z), AxisValues::Levels(vec![1000.0, 850.0, 500.0]));
    assert_eq!(descriptor.time(2).unwrap().to_string(), "06z01jan2000");
    assert_eq!(descriptor.members(), ["low", "high"]);
}

#[test]
fn a_descriptor_that_grads_refuses_is_not_complete() {
    assert!(read(MODEL).is_complete);
    assert!(!read(&MODEL.replace("vars 2", "vars 3")).is_complete);
    assert!(!read(&MODEL.replace("undef", "udef")).is_complete);
}

#[test]
fn a_descriptor_for_xdfopen_is_complete_only_with_its_variables() {
    let bare = "dset ^model.nc\ntdef time 2 linear jan2000 1mo\n";
    assert_eq!(read(bare).opener, Opener::Xdfopen);
    assert_eq!(read(bare).faults, []);
    assert!(!read(bare).is_complete);
    assert!(read(&format!("{bare}vars 1\nT=>t\nendvars\n")).is_complete);
}

//! The map, and the places on it.

use kruffy_test_support::{Folder, python_with, root};

#[test]
fn a_map_is_saved_in_the_format_of_its_name() {
    let program = r#"mapinit "40 60 40 60 0 0"
        mapline "-10 -30 -10 30" "3 0" $blue
        mapmark "12 20" $Square16 $red
        mapsave "a.bmp" mapsave "a.JPG" mapsave "a.png""#;
    let folder = Folder::with(&[("a.wart", program)]);
    assert_eq!(folder.kruffy(&["run", "a.wart"]).stderr, "");
    assert!(folder.read("a.JPG").starts_with(b"\xFF\xD8\xFF"));
    assert!(folder.read("a.png").starts_with(b"\x89PNG"));
    // A BMP has 54 bytes of headers, and then blue, green and red from the bottom row up.
    let bmp = folder.read("a.bmp");
    let pixel =
        |from_left: usize, from_bottom: usize| &bmp[54 + (from_bottom * 60 + from_left) * 3..][..3];
    assert_eq!([pixel(50, 32), pixel(5, 9)], [[0, 0, 255], [255, 0, 0]]);
}

#[test]
fn utm_agrees_with_python_s_to_a_metre_in_both_hemispheres() {
    let Some(mut python) = python_with("utm") else { return };
    let mut random = fastrand::Rng::with_seed(1);
    let places = (0..200).map(|_| (random.f64() * 163.0 - 79.5, random.f64() * 359.0 - 179.5));
    let places: Vec<_> = places.map(|(north, east)| format!("{north:.5} {east:.5}")).collect();
    let program: String = places.iter().map(|it| format!("utm p \"{it}\" show p\n")).collect();
    let ours = Folder::with(&[("a.wart", &program)]).kruffy(&["run", "a.wart"]).stdout;
    let judge = "import sys, utm\nfor place in sys.argv[1:]:\n  \
        east, north, zone, band = utm.from_latlon(*map(float, place.split()))\n  \
        print(zone if band >= 'N' else -zone, north, east)";
    let theirs = python.args(["-c", judge]).args(&places).output().unwrap().stdout;
    let numbers = |text: &str| -> Vec<f64> {
        text.split_whitespace().map(|it| it.parse().unwrap()).collect()
    };
    let ours = numbers(&ours);
    let theirs = numbers(&String::from_utf8(theirs).unwrap());
    assert_eq!((ours.len(), theirs.len()), (600, 600));
    for (index, (our, their)) in ours.iter().zip(theirs).enumerate() {
        assert!((our - their).abs() < 1.0, "{}: {our} and {their}", places[index / 3]);
    }
}

#[test]
fn the_example_draws_roads_and_not_rivers() {
    let record =
        |class: &str| format!("{:55}{class:135}-122820000+38400000-122830000+38410000\r\n", "1");
    let pictures = [
        record("A41"),
        (record("H11").replace("3841", "3839") + &record("A41")).replace('\r', ""),
        record("A41").replace("3841", "3839"),
    ]
    .map(|data| {
        let folder = Folder::with(&[("a.rt1", &data)]);
        assert_eq!(
            folder
                .kruffy(&[
                    "run",
                    root().join("examples/wart/roads.wart").to_str().unwrap(),
                    "draw",
                    "a.rt1"
                ])
                .status,
            0
        );
        folder.read("roads.png")
    });
    assert!(pictures[0] == pictures[1] && pictures[0] != pictures[2]);
}

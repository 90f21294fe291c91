//! GrADS's plot and WART's map.

use kruffy_test_support::{Debugger, program};
use serde_json::{Value, json};

fn picture(it: &mut Debugger) -> Value {
    it.ask("kruffy/picture", json!({}))["png"].take()
}

fn is_png(base64: &Value) -> bool {
    base64.as_str().is_some_and(|it| it.starts_with("iVBORw0KGgo"))
}

#[test]
fn the_plot_follows_what_grads_draws() {
    let Some(_) = program("grads") else { return };
    let script = "\
'nonsense'
'draw line 1 1 5 5'
say rc
";
    let breakpoints = json!([{ "line": 2 }, { "line": 3 }]);
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), breakpoints);
    it.stop();
    assert_eq!(picture(&mut it), Value::Null);
    it.go("continue");
    let first = picture(&mut it);
    assert!(is_png(&first));

    it.enter(".grads draw line 5 1 1 5");
    it.ask("continue", json!({}));
    assert_ne!(it.event("kruffy/picture")["png"], first);
    assert_eq!(it.end(), (0, "0\n".into()));
}

#[test]
fn a_wart_map_goes_back_with_the_script() {
    let script = r#"mapinit "9 9 9 9 0 0"
show 1
"#;
    let mut it = Debugger::launch(&[("a.wart", script)], json!({}), json!([{ "line": 2 }]));
    it.stop();
    assert!(is_png(&picture(&mut it)));
    it.go("stepBack");
    assert_eq!(picture(&mut it), Value::Null);
}

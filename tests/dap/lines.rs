//! Opening and closing a network line.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread::{self, JoinHandle};

use kruffy_test_support::Debugger;
use serde_json::json;

/// Returns the address of a server that gives its one client to `serve`.
fn server<T: Send + 'static>(serve: fn(TcpStream) -> T) -> (String, JoinHandle<T>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    (address, thread::spawn(move || serve(listener.accept().unwrap().0)))
}

#[test]
fn lost_bytes_fail_the_run_and_advice_names_the_launch_setting() {
    let (address, _server) = server(|stream| stream.peek(&mut [0]).unwrap());
    let settings = json!({ "port": format!("socket://{address}"), "baud": 50 });
    let mut it =
        Debugger::launch(&[("a.scr", "copy \"save the settings\"\n")], settings, json!([]));
    assert_eq!(it.end().0, 1);
    assert!(it.output("stderr").contains("were lost"));
    assert!(it.output("console").contains("the launch setting `baud`"));
}

#[test]
fn a_launch_setting_keeps_dtr_and_rts_low() {
    let (address, server) = server(|mut stream| {
        // DO COM-PORT-OPTION. The adapter sends three offers, and then two commands.
        stream.write_all(b"\xff\xfd\x2c").unwrap();
        let mut heard = [0; 23];
        stream.read_exact(&mut heard).unwrap();
        stream.read_to_end(&mut Vec::new()).unwrap();
        heard
    });
    let settings = json!({ "port": format!("rfc2217://{address}"), "noDtrRts": true });
    assert_eq!(Debugger::launch(&[("a.scr", "")], settings, json!([])).end().0, 0);
    let rts_off_and_dtr_off = b"\xff\xfa\x2c\x05\x0c\xff\xf0\xff\xfa\x2c\x05\x09\xff\xf0";
    assert!(server.join().unwrap().ends_with(rts_off_and_dtr_off));
}

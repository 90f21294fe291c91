//! Seeded edits of a record in each format.

use std::io::Cursor;

use fastrand::Rng;

use crate::{Address, Reader, Record};

const SAMPLES: [&[u8]; 7] = [
    b"00099nam  2200061   4500001000200000245002700002650000800029\x1E1\x1E\
      10\x1Fa\xE8uber \x1B(NMIR\x1B(B\x1Fb\x1Bb2\x1Bs\x1E 0\x1FaA\x1Fx\x1E\x1D",
    b"000000001 245   H $$a\xFCber$$bb\r\n\r\n000000001 650 0 L $$aA\r\n000000001 650  \r\n",
    b"### 00001nM2.01200024      h\n030 a|1dcr\n245 \x1FaB\xC9ucher\n650aA\x1Fbb\n\n",
    b"00000nM2.01200024      h030 a|1ucr\x1E245 \xC3\xBCber\x1E650a\x1Faa\x1Fbb\x1E\x1D",
    b"<record xmlns='http://www.loc.gov/MARC21/slim' xmlns:x='urn:x'>
        <datafield tag='245' ind1='1' ind2='0' x:id='1'>
          <subfield code='a'>A &amp; <!-- c -->B<![CDATA[<]]></subfield> <x:note>n</x:note>
          <subfield code='b'/><subfield code='a'></subfield>
        </datafield>
        <datafield tag='650' ind1=' ' ind2='0'/><datafield tag='650' ind1=' ' ind2='7'> </datafield>
      </record>",
    b"<datensatz><feld nr='245' ind=' '><ns>Die</ns> <stw>See</stw> <uf code='a'>a<tf/></uf>b</feld>
      <feld nr='650' ind='a'>text</feld><feld nr='650' ind='b'> <uf code='b'>b</uf> </feld></datensatz>",
    b"<record xmlns='http://www.loc.gov/MARC21/slim'/>",
];

fn read(bytes: &[u8]) -> (Reader, Record) {
    let mut reader = Reader::new(Cursor::new(bytes.to_vec())).unwrap();
    let record = reader.read().unwrap().unwrap().record.unwrap();
    (reader, record.unwrap_or_else(|reason| panic!("{reason}: {}", bytes.escape_ascii())))
}

fn address<'a>(tag: &'a str, index: usize, subfield: Option<(char, usize)>) -> Address<'a> {
    Address { tag, indicators: "", index, subfield }
}

#[test]
fn what_is_written_reads_back_as_it_was_set() {
    let mut rng = Rng::with_seed(2709);
    for sample in SAMPLES.iter().cycle().take(3500) {
        let (mut reader, mut record) = read(sample);
        for _ in 0..rng.usize(1..5) {
            let tag = rng.choice(["100", "245", "650"]).unwrap();
            let subfield = rng.choice([None, Some(('a', 1)), Some(('a', 2)), Some(('b', 1))]);
            let address = address(tag, rng.usize(1..3), subfield.unwrap());
            let old = record.get(address);
            let value = match rng.u8(..5) {
                0 => String::new(),
                1 => format!("{old}ä<&"),
                2 => format!("ö{old}"),
                3 => old.replacen(['B', 'e', 'i'], "é", 1),
                _ => "new".into(),
            };
            record.set(address, &value).unwrap();
        }
        let contents = |record: &Record| -> Vec<String> {
            let fields = record.fields().filter(|it| it.tag != "LDR");
            fields.map(|it| format!("{} {:2} {}", it.tag, it.indicators, it.content)).collect()
        };
        if contents(&record).is_empty() {
            continue;
        }
        let written = reader.write(&record).unwrap();
        assert_eq!(contents(&read(&written).1), contents(&record), "{}", written.escape_ascii());
    }
}

#[test]
fn a_record_with_many_fields_is_addressed_like_a_list() {
    let mut rng = Rng::with_seed(952);
    let mut list: Vec<String> = (0..300).map(|it| it.to_string()).collect();
    let lines: String = list.iter().map(|it| format!("000000001 952   L $$a{it}\n")).collect();
    let (_, mut record) = read(lines.as_bytes());
    for step in 0..2000 {
        let index = rng.usize(..list.len() + 50);
        let address = address("952", index + 1, Some(('a', 1)));
        assert_eq!(record.get(address), list.get(index).map_or("", String::as_str));
        let value = if rng.u8(..6) == 0 { String::new() } else { format!("s{step}") };
        record.set(address, &value).unwrap();
        match list.get_mut(index) {
            Some(old) => *old = value,
            None => list.push(value),
        }
        list.retain(|it| !it.is_empty());
    }
    assert!(record.fields().map(|it| &it.content[3..]).eq(&list));
}

#[test]
fn damage_anywhere_loses_no_byte() {
    let mut rng = Rng::with_seed(5426);
    for sample in SAMPLES.iter().cycle().take(7000) {
        let mut input = sample.repeat(2);
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..input.len());
            match rng.u8(..3) {
                0 => _ = input.remove(at),
                1 => input[at] = rng.u8(1..),
                _ => input.insert(at, input[rng.usize(..input.len())]),
            }
        }
        let Ok(mut reader) = Reader::new(Cursor::new(input.clone())) else { continue };
        let mut again = Vec::new();
        let is_complete = loop {
            let Ok(piece) = reader.read() else { break false };
            let Some(piece) = piece else { break true };
            again.extend_from_slice(&reader.as_stored(&piece.bytes));
            if let Some(Ok(mut record)) = piece.record {
                record.set(address("245", 1, Some(('a', 1))), "é").unwrap();
                record.set(address("650", 1, None), "x").unwrap();
                record.set(address("500", 1, None), "x").unwrap();
                let _ = reader.write(&record);
            }
        };
        assert!(!is_complete || again == input, "{}", input.escape_ascii());
    }
}

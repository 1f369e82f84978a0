//! Every combination of the ways to save a table, on every kind of table.

use crate::{map, polylines, trace};

/// The text in each encoding, with each kind of line end.
pub(crate) fn savings(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', end);
        let marked = format!("\u{feff}{text}");
        all.extend([
            text.trim_end_matches(end).as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.chars()
                .map(|c| u8::try_from(c).expect("Latin-1 is part of Windows-1252"))
                .collect(),
        ]);
    }
    all
}

/// The separator, and the decimal mark.
const DIALECTS: [(&str, &str); 9] = [
    (",", "."),
    (", ", "."),
    (";", "."),
    (";", ","),
    ("\t", "."),
    ("\t", ","),
    (" ", "."),
    (" ", ","),
    ("    ", "."),
];
const TITLES: [&str; 8] = [
    "",
    "Fissures relevées\n",
    "Outcrop 12\n\n",
    "Survey of 3 May 2024, sheet 2; scale 1:50\n",
    "# x and y in mm\n# units: x in mm, y in mm\n",
    "Cracks in the x y plane\n",
    "Exported by,QGIS 3.34\nDate,2024-05-03\n\n",
    "2024-05-03\n",
];

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    None,
    Plain,
    Upper,
    Commented,
    Quoted,
    Reversed,
    WithExtras,
}

fn write(clean: &str, (by, mark): (&str, &str), heading: Heading, padded: bool) -> String {
    let width = clean.lines().map(|line| line.split(',').count()).max().unwrap();
    let mut text = String::new();
    for (i, line) in clean.lines().enumerate().skip(usize::from(heading == Heading::None)) {
        let mut cells: Vec<String> = line.split(',').map(|cell| cell.replace('.', mark)).collect();
        let blank_cells = !by.trim_matches(' ').is_empty();
        if matches!(heading, Heading::Reversed | Heading::WithExtras) && cells.len() < width {
            // Blanks cannot part empty cells, so type the last point again.
            let filler = if blank_cells {
                vec![String::new(); 2]
            } else {
                cells[cells.len() - 2..].to_vec()
            };
            cells.extend(filler);
        }
        match heading {
            Heading::Upper => cells.iter_mut().for_each(|cell| *cell = cell.to_uppercase()),
            Heading::Commented if i == 0 => text.push_str("# "),
            Heading::Quoted => cells.iter_mut().for_each(|cell| *cell = format!("\"{cell}\"")),
            Heading::Reversed => cells.reverse(),
            Heading::WithExtras => {
                cells.insert(0, if i == 0 { "aperture".into() } else { format!("{i}{mark}25") });
                cells.push(if i == 0 { "note" } else { "\"wet, 2 m; géol.\"" }.into());
            }
            _ => {}
        }
        text += &cells.join(by);
        text += &if padded { format!("{by}{by}\n\n{by}{by}\n") } else { "\n".to_owned() };
    }
    text
}

fn for_each_form(clean: &str, mut check: impl FnMut(&[u8], &str)) {
    use Heading::{Commented, None, Plain, Quoted, Reversed, Upper, WithExtras};
    let mut turn = 0;
    for dialect in DIALECTS {
        for heading in [None, Plain, Upper, Commented, Quoted, Reversed, WithExtras] {
            for (title, padded) in TITLES.iter().flat_map(|title| [(title, false), (title, true)]) {
                let text = format!("{title}{}", write(clean, dialect, heading, padded));
                let savings = savings(&text);
                turn += 1;
                check(&savings[turn % savings.len()], &text);
            }
        }
    }
}

#[test]
fn every_form_of_every_kind_of_map_gives_the_same_cracks() {
    let expected = polylines(&[
        &[[-2.0, 0.0], [0.0, 0.0], [0.25, 0.125]],
        &[[500001.5, 7000000.5], [500002.5, 7000000.5]],
    ]);
    for clean in [
        "x1,y1,x2,y2,x3,y3\n-2,0,0,0,0.25,0.125\n500001.5,7000000.5,500002.5,7000000.5",
        "FID,START_X,START_Y,END_X,END_Y\n1,-2,0,0,0\n1,0,0,0,0\n1,0,0,0.25,0.125\n\
         2,500001.5,7000000.5,500002.5,7000000.5",
        "id,x,y\nA,-2,0\nA,0,0\nA,0,0\nA,0.25,0.125\nB,500001.5,7000000.5\nB,500002.5,7000000.5",
    ] {
        for_each_form(clean, |bytes, text| {
            assert_eq!(map(bytes).map(|case| case.cracks).as_ref(), Ok(&expected), "{text}");
        });
    }
}

#[test]
fn every_form_of_a_trace_gives_the_same_points() {
    let expected = vec![[0.0, 0.0], [0.25, -0.0125], [7000000.5, 1e-5]];
    for_each_form("x,y\n0,0\n0.25,-0.0125\n0.25,-0.0125\n7000000.5,1e-5", |bytes, text| {
        assert_eq!(trace(bytes).as_ref(), Ok(&expected), "{text}");
    });
}

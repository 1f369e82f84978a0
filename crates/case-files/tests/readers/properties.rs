//! No input panics, and a written map reads back the same.

use crate::cases::FULL;
use crate::{case, map, trace};
use case_files::write_map;
use elastic_core::Crack;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const PARTS: &[&str] = &[
    "0",
    "1",
    "2",
    "-3",
    "1.5",
    "2,5",
    "1e308",
    "05",
    ",",
    ",",
    ",",
    ";",
    "\t",
    " ",
    "|",
    "\n",
    "\n",
    "\n",
    "\r",
    "\"",
    "#",
    "x",
    "y",
    "id",
    "x1,y1,x2,y2",
    "id,x,y",
    "x y",
    "é",
    "\u{a0}",
    "(",
    "[",
    "]",
    "=",
    ": ",
    "…",
];
const SAMPLES: &[&str] = &[
    FULL,
    "Title\nid;x;y;note\n1;0;0;\"a\nb\"\n1;1,5;0\n2;0;1\n2;1;1\n",
    "# x1 y1 x2 y2\n0 0 1 0 2 1\n0 2 1 2\n",
    "0,0\n1,0.5\n",
];

/// Whatever a reader says, an error must give a line of the file.
fn read_in_every_way(bytes: &[u8]) -> Result<(), TestCaseError> {
    let lines = 1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
    for error in [map(bytes).err(), case(bytes).err(), trace(bytes).err()].into_iter().flatten() {
        let on_a_line = error.line.is_some_and(|line| (1..=lines).contains(&line));
        prop_assert!(on_a_line || error.cause.contains("UTF-16"), "{error}");
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_bytes_panic(bytes in prop::collection::vec(any::<u8>(), 0..100)) {
        read_in_every_way(&bytes)?;
    }

    #[test]
    fn no_jumble_of_cells_panics(parts in prop::collection::vec(select(PARTS), 0..40)) {
        read_in_every_way(parts.concat().as_bytes())?;
    }

    #[test]
    fn no_damaged_file_panics(
        sample in select(SAMPLES),
        edits in prop::collection::vec((any::<Index>(), 0..6usize, select(PARTS)), 1..4),
    ) {
        let mut bytes = sample.as_bytes().to_vec();
        for (place, length, part) in edits {
            let from = place.index(bytes.len());
            bytes.splice(from..bytes.len().min(from + length), part.bytes());
        }
        read_in_every_way(&bytes)?;
    }

    #[test]
    fn a_written_map_reads_back_the_same(
        heights in prop::collection::vec(prop::collection::vec(0.0..0.9, 2..4), 1..5),
        origin in select(&[0.0, -3.0, 7e6][..]),
        unit in select(&[1.0, 1e-9, 1e20][..]),
    ) {
        let crack = |(row, heights): (i32, &Vec<f64>)| {
            let point = |(i, y): (i32, &f64)| [f64::from(i), f64::from(row) + y].map(|v| unit * (origin + v));
            Crack::polyline(&(0..).zip(heights).map(point).collect::<Vec<_>>()).unwrap()
        };
        let cracks: Vec<Crack> = (0..).zip(&heights).map(crack).collect();
        let read = map(write_map(&cracks)).unwrap();
        prop_assert_eq!((read.cracks, read.warnings), (cracks, vec![]));
    }
}

//! Shapefiles. GDAL 3.6 wrote `data/joints`: a line with heights, a null shape and a multi-line.

use crate::degrees::GEODESIC;
use crate::{assert_says, ids, plate};
use case_files::{FileError, Options, PlateFile, Source, read_plate};
use std::fs;

pub(crate) const SHP: &[u8] = include_bytes!("../data/joints.shp");
pub(crate) const DBF: &[u8] = include_bytes!("../data/joints.dbf");
const PRJ: &[u8] = include_bytes!("../data/joints.prj");

pub(crate) fn with(dbf: &[u8], prj: &[u8]) -> Result<PlateFile, FileError> {
    let mut source = Source::new("joints.shp", SHP);
    (source.dbf, source.prj) = (Some(dbf.into()), Some(prj.into()));
    source.plate(&Options::default())
}

#[test]
fn a_shp_opens_alone_and_the_files_beside_it_add_the_ids_and_the_frame() {
    let folder = tempfile::tempdir().unwrap();
    let add_and_read = |name, bytes| {
        fs::write(folder.path().join(name), bytes).unwrap();
        read_plate(&folder.path().join("joints.shp"), &Options::default()).unwrap()
    };
    let alone = add_and_read("joints.shp", SHP);
    assert!(alone.setup.cracks.iter().map(|crack| crack.pieces().len()).eq([1, 2, 1]));
    assert_says(&alone.notes, "skipped 1 empty geometry");
    assert_says(&alone.warnings, "--coordinates");
    assert_eq!(ids(&add_and_read("joints.DBF", DBF)), ["Kåsa", "J9", "J9"]);
    let whole = add_and_read("joints.prj", PRJ);
    assert!((whole.setup.cracks[0].length() / GEODESIC - 1.0).abs() < 1e-7);
    assert_eq!(whole.warnings, []);
}

#[test]
fn a_projected_system_is_kept_for_the_output() {
    let prj = r#"PROJCS["EUREF_FIN_TM35FIN",GEOGCS["GCS_ETRS_1989"],UNIT["Meter",1.0]]"#;
    let file = with(DBF, prj.as_bytes()).unwrap();
    assert!(!file.frame.is_projected());
    assert_eq!(file.frame.crs().unwrap()["properties"]["name"], prj);
}

#[test]
fn a_deleted_record_is_left_out() {
    let mut dbf = DBF.to_vec();
    dbf[usize::from(u16::from_le_bytes([DBF[8], DBF[9]]))] = b'*';
    assert_eq!(ids(&with(&dbf, PRJ).unwrap()), ["J9", "J9"]);
}

#[test]
fn any_of_the_three_files_that_is_cut_is_refused_by_name() {
    for length in 4..SHP.len() {
        assert!(plate(&SHP[..length]).unwrap_err().cause.contains("shapefile is cut short"));
    }
    // The last byte of a .dbf only marks its end.
    for length in 0..DBF.len() - 1 {
        assert!(with(&DBF[..length], PRJ).unwrap_err().cause.contains("the .dbf"), "{length}");
    }
    for length in 1..PRJ.len() {
        assert!(with(DBF, &PRJ[..length]).unwrap_err().cause.contains("the .prj"), "{length}");
    }
}

#[test]
fn counts_that_do_not_agree_are_refused() {
    // The first record's length, its numbers of parts and of points, and the start of its part.
    for at in [104, 107, 144, 147, 148, 151, 152] {
        for value in [1, 0x7f, 0xff] {
            let mut bytes = SHP.to_vec();
            bytes[at] ^= value;
            let cause = plate(&bytes).unwrap_err().cause;
            assert!(cause.contains("shapefile is damaged"), "byte {at}: {cause}");
        }
    }
}

use crate::support::Folder;
use crate::{SINGLE, empty};
use std::fs;
use std::process::Stdio;

/// Each command, and the header of its CSV.
const COMMANDS: [(&str, &str); 7] = [
    ("path -H 10 -S 5 --method II,III-matched", "method,alpha,beta,gamma,deviation,error,x,y"),
    (
        "tips -H 1 -S 1",
        "crack,end,x,y,k_i,k_ii,t,b_i,b_ii,error,t_error,kink,kink_hoop,kink_energy,k_kink",
    ),
    (
        "grow -H 1 -S 1 --length 0.1 --tol 1e-3",
        "crack,end,stop,error,s,x,y,theta,k_i,k_ii,load_factor,broke",
    ),
    ("field -H 1 -S 1 --grid 9,9", "x,y,sigma_xx,sigma_yy,sigma_xy,u_x,u_y,error"),
    ("sweep -H -1:3:9 -S 0:2:5", "gap,offset,sigma_x,method,alpha,beta,gamma"),
    (
        "compare trace.csv -H 1 -S 1 --tol 1e-3",
        "file,crack,end,max_distance,rms_distance,error,length,relative_distance",
    ),
    ("opening -H 1 -S 1 --young 1 --poisson 0.3 --plane stress", "crack,s,x,y,opening,slip,error"),
];

#[test]
fn every_command_writes_csv_and_both_kinds_of_figure_on_any_number_of_threads() {
    let folder = Folder::with(&[("trace.csv", "0,0\n0.1,0\n")]);
    for (line, header) in COMMANDS {
        let one = folder.run(&format!("--threads 1 {line} --format csv --plot a.svg"));
        let three = folder.run(&format!("{line} --format csv --plot a.PNG --threads 3"));
        assert_eq!((one.code, one.out.lines().next()), (0, Some(header)), "{}", one.err);
        assert_eq!((&one.out, &one.err), (&three.out, &three.err));
        assert!(one.out.lines().all(|row| row.split(',').count() == header.split(',').count()));
        assert!(one.err.lines().all(|line| line.starts_with("warning: ")), "{}", one.err);
        assert!(fs::read_to_string(folder.path("a.svg")).unwrap().ends_with("</svg>\n"));
        assert!(fs::read(folder.path("a.PNG")).unwrap().starts_with(b"\x89PNG"));
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_figure_that_cannot_be_written_gives_code_1_and_the_result() {
    let folder = empty();
    fs::create_dir(folder.path("folder.svg")).unwrap();
    for file in ["nowhere/a.svg", "folder.svg"] {
        let run = folder.run(&format!("tips -H 1 -S 1 --format json --plot {file}"));
        assert!(run.code == 1 && run.err.contains(file) && run.list("tips").len() == 4, "{run:?}");
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for format in ["table", "json", "csv"] {
        let folder = empty();
        let mut command = folder.command(&format!("sweep -H 5:9:99 -S 5:9:99 --format {format}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn text_from_a_user_stays_text() {
    let folder = Folder::with(&[("a&b_{c}.csv", "id,x,y\n=1+1,0,0\n=1+1,1,0\n")]);
    let run = folder.run("tips a&b_{c}.csv --format csv --plot a.svg");
    assert!(run.out.contains("0,start,'=1+1,"), "{run:?}");
    assert!(fs::read_to_string(folder.path("a.svg")).unwrap().contains("a&amp;b_{c}.csv"));
    assert_eq!(folder.json("tips a&b_{c}.csv", "tips")[0]["id"], "=1+1");
}

#[test]
fn no_id_harms_a_table_a_terminal_or_a_spreadsheet() {
    let ids = ["x".repeat(70_000), "a\u{1b}[2Jb".into(), "-inf".into()];
    let rows = ids.iter().zip(0..).map(|(id, y)| format!("{id},0,{y},1,{y}\n"));
    let folder =
        Folder::with(&[("map.csv", &format!("id,x1,y1,x2,y2\n{}", String::from_iter(rows)))]);
    let printed = |format: &str| {
        let output =
            folder.command(&format!("tips map.csv --plot a.svg --format {format}")).output();
        let output = output.unwrap();
        assert!(output.status.success() && !output.stdout.contains(&0x1b), "{format}");
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(printed("table").lines().all(|line| line.chars().count() < 250));
    assert!(printed("csv").contains("2,start,'-inf,"));
    assert!(printed("json").contains(&ids[0]) && printed("geojson").contains("a\\u001b[2Jb"));
    assert!(printed("vtk").contains("a%1B%5B2Jb"));
}

#[cfg(unix)]
#[test]
fn a_figure_is_written_through_a_dangling_link() {
    let folder = empty();
    std::os::unix::fs::symlink("target.svg", folder.path("link.svg")).unwrap();
    assert_eq!(folder.run("tips -H 1 -S 1 --plot link.svg").code, 0);
    assert!(folder.path("link.svg").is_symlink() && folder.path("target.svg").is_file());
}

#[test]
fn a_load_flag_beside_the_default_tension_gets_a_note() {
    let folder = Folder::with(&[
        ("map.csv", "-1,0,1,0"),
        ("own.toml", &format!("[load]\nsigma_y = 1\n{SINGLE}")),
    ]);
    for (line, is_noted) in [
        ("map.csv --sigma-xy 1", true),
        ("-H 1 -S 1 --pressure 1", true),
        ("map.csv --sigma-xy 1 --sigma-y 0", false),
        ("own.toml --sigma-xy 1", false),
        ("map.csv", false),
    ] {
        let run = folder.run(&format!("tips {line} --format csv"));
        assert_eq!(run.err.contains("default σy = 1"), is_noted, "{line}: {}", run.err);
    }
}

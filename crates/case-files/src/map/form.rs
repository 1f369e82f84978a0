//! Which of the row forms a crack map has.

use super::ids;
use crate::error::{Log, Remark, quoted};
use crate::table::{Header, Role, Row, Table, is_nan, is_number, parse_number};

const FORMS: &str = "x1,y1,x2,y2,… or id,x1,y1,x2,y2 or id,x,y or x,y";

/// Where the rows of a map hold their ids and their points.
pub(super) struct Form {
    /// Consecutive rows that agree in this column make one crack.
    pub(super) id: Option<usize>,
    /// The column that names each crack.
    pub(super) label: Option<usize>,
    /// The columns of x and y for each point. A row may leave out those after the second.
    points: Vec<[usize; 2]>,
    /// A row may go on with more points from this column.
    more_from: Option<usize>,
}

impl Form {
    pub(super) fn of(table: &mut Table<'_>, log: &mut Log) -> Result<Self, Remark> {
        let Some(header) = &table.header else { return Self::unnamed(table, log) };
        let points = header.points(&mut log.warnings)?;
        if let [columns] = points[..] {
            table.divide_at_nan(columns, log)?;
        }
        Self::named(table, points, log)
    }

    /// Whether each row holds one point.
    pub(super) fn has_single_points(&self) -> bool {
        self.points.len() == 1
    }

    /// The columns of x and y of each point that `row` gives. NaN may pad it to the longest row.
    pub(super) fn columns(&self, row: &Row<'_>, log: &mut Log) -> Result<Vec<[usize; 2]>, Remark> {
        let more = self.more_from.map_or(0..0, |from| from..row.cells.len());
        if !more.len().is_multiple_of(2) {
            let cause = format!(
                "the row has {} cells, which leaves an x without its y; \
                 a cell is missing, or a column has no name",
                row.cells.len()
            );
            return Err(Remark::at(row.line, cause));
        }
        let is_given = |point: &[usize; 2]| point.iter().any(|&at| !row.cell(at).is_empty());
        let given = match self.points.iter().rposition(is_given) {
            Some(last) if more.is_empty() => (last + 1).max(2),
            _ => self.points.len(),
        };
        let all =
            self.points.iter().copied().take(given).chain(more.step_by(2).map(|x| [x, x + 1]));
        let mut all: Vec<_> = all.collect();
        while all.len() > 2
            && let Some([x, _]) = all.pop_if(|point| point.iter().all(|&at| is_nan(row.cell(at))))
        {
            let shown = quoted(row.cell(x));
            log.not_plain(row.line, format!("a cell is {shown}, where a finite number is needed"));
        }
        Ok(all)
    }

    fn named(table: &Table<'_>, points: Vec<[usize; 2]>, log: &mut Log) -> Result<Self, Remark> {
        let header = table.header.as_ref().expect("the points were named by a header");
        let width = header.names.len();
        let first = points[0][0];
        let before_points = |role: &Role| table.is_named_by_user || matches!(role, Role::Id(_));
        let open_ended = points.len() > 1
            && points.concat().into_iter().eq(first..width)
            && header.roles[..first].iter().all(before_points);
        table.check_widths(header, open_ended)?;
        if open_ended && !table.is_named_by_user {
            check_unnamed_points(table, header, first, &mut log.warnings)?;
        }
        let (id, label) = ids::choose(table, header, &points, &mut log.warnings)?;
        if id.is_none() && points.len() == 1 {
            let cause = "with one point in each row, a map needs a column that tells the cracks \
                         apart; name it id";
            log.not_plain(header.line, cause);
        }
        Ok(Self { id, label, points, more_from: open_ended.then_some(width) })
    }

    fn unnamed(table: &mut Table<'_>, log: &mut Log) -> Result<Self, Remark> {
        let widest = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        // A table of GMT starts with x and y, and may have a height after them.
        let is_gmt = widest == 3
            && table.rows.iter().any(|row| row.divider.is_some())
            && table.rows.iter().all(|row| is_number(row.cell(0)))
            && table
                .rows
                .windows(2)
                .any(|pair| pair[1].divider.is_none() && !ids::same(&pair[0], &pair[1], 0));
        if is_gmt || table.rows.iter().all(|row| row.cells.len() <= 2) {
            let cause = format!("a row of {widest} cells is ambiguous without a header");
            log.not_plain(table.rows[0].line, cause);
            table.divide_at_nan([0, 1], log)?;
            return Ok(Self { id: None, label: None, points: vec![[0, 1]], more_from: None });
        }
        if widest == 3 {
            table.divide_at_nan([1, 2], log)?;
        }
        let rows = &table.rows;
        // 2, 3 and 5 stand for themselves, 4 for a polyline of any length, and 0 for no form.
        let kind = |row: &Row<'_>| match row.cells.len() {
            width @ (2 | 3 | 5) => width,
            width if width >= 4 && width.is_multiple_of(2) => 4,
            _ => 0,
        };
        let count = |of: &usize| rows.iter().filter(|row| kind(row) == *of).count();
        let usual = [2, 3, 5, 4].into_iter().max_by_key(count).unwrap_or_default();
        if let Some(odd) = rows.iter().find(|row| kind(row) != usual) {
            let cells = odd.cells.len();
            let cause = match rows.iter().find(|row| kind(row) == usual) {
                Some(other) => format!(
                    "the row has {cells} cells, but line {} has {}; a cell is missing or extra. \
                     All rows must have one form: {FORMS}",
                    other.line,
                    other.cells.len()
                ),
                None => format!(
                    "a row of {cells} cells is ambiguous without a header; the forms are \
                     {FORMS}, and --columns names any other"
                ),
            };
            return Err(Remark::at(odd.line, cause));
        }
        if widest > 4 {
            let form =
                if usual == 5 { "id,x1,y1,x2,y2" } else { "one polyline, x1,y1,x2,y2,x3,y3,…" };
            let cause = format!(
                "there is no header, so each row is read as {form}; if the columns are others, \
                 name them with --columns"
            );
            log.note(rows[0].line, cause);
        }
        let warnings = &mut log.warnings;
        let points = match usual {
            3 => vec![[1, 2]],
            5 => vec![[1, 2], [3, 4]],
            _ => {
                warn_of_ids(rows, warnings);
                let points = vec![[0, 1], [2, 3]];
                return Ok(Self { id: None, label: None, points, more_from: Some(4) });
            }
        };
        check_ids(rows, usual, warnings)?;
        Ok(Self { id: Some(0), label: Some(0), points, more_from: None })
    }
}

/// Cells past the header are more points of a polyline, unless decimal commas explain them as well.
fn check_unnamed_points(
    table: &Table<'_>,
    header: &Header<'_>,
    first: usize,
    warnings: &mut Vec<Remark>,
) -> Result<(), Remark> {
    let (rows, width) = (&table.rows, header.names.len());
    let Some(long) = rows.iter().find(|row| row.cells.len() > width) else { return Ok(()) };
    let all_whole =
        rows.iter().flat_map(|row| row.cells.iter().skip(first)).all(|cell| !cell.contains('.'));
    let could_be_decimals = |row: &Row<'_>| {
        row.cells.len() == first + 2 * (width - first)
            && row.cells[first + 1..].iter().step_by(2).all(|cell| !cell.starts_with('-'))
    };
    let commas = table.is_parted_by_commas() && all_whole;
    let surplus = format!("the row has {} cells, and the header has {width}", long.cells.len());
    if commas && rows.iter().all(could_be_decimals) {
        let cause = format!(
            "{surplus}, which is ambiguous: they may be more points, or numbers with decimal \
             commas; name every column, or put semicolons between the cells"
        );
        return Err(Remark::at(long.line, cause));
    }
    if commas || rows.iter().all(|row| row.cells.len() == long.cells.len()) {
        warnings.push(Remark::at(long.line, format!("{surplus}; the rest is read as more points")));
    }
    Ok(())
}

/// The whole numbers in a column, if it holds nothing else.
fn whole_numbers(rows: &[Row<'_>], column: usize) -> Option<Vec<i64>> {
    rows.iter().map(|row| row.cell(column).parse().ok()).collect()
}

/// Whether the numbers count up from 0 or 1, perhaps with repeats, as ids do.
fn counts_up(numbers: &[i64]) -> bool {
    numbers.len() >= 3
        && (0..=1).contains(&numbers[0])
        && numbers[0] < numbers[numbers.len() - 1]
        && numbers.windows(2).all(|pair| pair[1] == pair[0] || pair[1] == pair[0] + 1)
}

/// Rows of 3 or 5 cells could also be coordinates and one more value, so check the ids.
fn check_ids(rows: &[Row<'_>], width: usize, warnings: &mut Vec<Remark>) -> Result<(), Remark> {
    let is_coordinate =
        |row: &&Row<'_>| parse_number(row.cell(0)).is_some_and(|id| id < 0.0 || id.fract() != 0.0);
    let doubt = |why: &str| {
        format!(
            "a row of {width} cells starts with an id, but {why}; add a header, or give --columns"
        )
    };
    if let Some(row) = rows.iter().find(is_coordinate) {
        let why = format!("{} looks like a coordinate", quoted(row.cell(0)));
        return Err(Remark::at(row.line, format!("the file is ambiguous: {}", doubt(&why))));
    }
    let ids_rise = whole_numbers(rows, 0).is_none_or(|ids| ids.is_sorted());
    if !ids_rise && whole_numbers(rows, width - 1).is_some_and(|last| counts_up(&last)) {
        warnings.push(Remark::at(rows[0].line, doubt("it is the last column that counts up")));
    }
    Ok(())
}

/// An even number of cells is a polyline, but `id,x,y,z` is even too.
fn warn_of_ids(rows: &[Row<'_>], warnings: &mut Vec<Remark>) {
    let width = rows[0].cells.len();
    let counts = whole_numbers(rows, 0).is_some_and(|first| counts_up(&first));

    let measured =
        rows.iter().any(|row| is_number(row.cell(1)) && row.cell(1).contains(['.', ',']));
    if counts && measured && rows.iter().all(|row| row.cells.len() == width) {
        let cause = "the first column counts up like an id, but with an even number of cells it \
                     is read as x; if it is an id, name the columns in a header or with --columns";
        warnings.push(Remark::at(rows[0].line, cause));
    }
}

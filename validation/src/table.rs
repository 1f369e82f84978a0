//! Tables of rounded values.

use std::fmt;

/// A table of text. It displays with aligned columns.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
    /// Lines of text below the rows.
    pub(crate) notes: Vec<String>,
    /// How many of the last columns hold values near rounding error.
    noisy: usize,
}

impl Table {
    /// An empty table whose column names are separated by `|`.
    pub(crate) fn new(header: &str) -> Self {
        let header = header.split('|').map(|name| name.trim().to_owned()).collect();
        Self { header, rows: Vec::new(), notes: Vec::new(), noisy: 0 }
    }

    /// Marks the last `columns` as varying from one processor to another.
    pub(crate) fn noisy(self, columns: usize) -> Self {
        Self { noisy: columns, ..self }
    }

    /// Adds a row whose cells are separated by `|`.
    pub(crate) fn row(&mut self, cells: &str) {
        self.rows.push(cells.split('|').map(|cell| cell.trim().to_owned()).collect());
    }

    pub(crate) fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    /// The table without the columns that vary from one processor to another, for snapshots.
    #[must_use]
    pub fn reproducible(&self) -> Self {
        let mut table = self.clone().noisy(0);
        for row in table.rows.iter_mut().chain([&mut table.header]) {
            row.truncate(self.header.len() - self.noisy);
        }
        table
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = || std::iter::once(&self.header).chain(&self.rows);
        let width = |column: usize| {
            lines().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max()
        };
        let widths: Vec<usize> = (0..self.header.len()).filter_map(width).collect();
        for row in lines() {
            let cells: Vec<_> =
                row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect();
            writeln!(f, "{}", cells.join("  ").trim_end())?;
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "{note}"))
    }
}

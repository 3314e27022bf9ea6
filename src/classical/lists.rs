//! Many short lists in one allocation, keyed by small numbers, with undo.

#[derive(Clone, Copy, Debug)]
struct Entry<T> {
    key: u32,
    next: u32,
    value: T,
}

/// A list for each key, newest first.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    /// One more than the index of each list's newest entry, or 0.
    heads: Vec<u32>,
    entries: Vec<Entry<T>>,
}

/// A place in a list. It stays valid while entries are pushed, and does not see them.
pub(crate) struct Cursor(u32);

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { heads: Vec::new(), entries: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    pub fn push(&mut self, key: usize, value: T) {
        let head = slot(&mut self.heads, key);
        self.entries.push(Entry { key: key as u32, next: *head, value });
        *head = self.entries.len() as u32;
    }

    pub fn cursor(&self, key: usize) -> Cursor {
        Cursor(self.heads.get(key).copied().unwrap_or(0))
    }

    pub fn next(&self, cursor: &mut Cursor) -> Option<T> {
        let entry = &self.entries[cursor.0.checked_sub(1)? as usize];
        cursor.0 = entry.next;
        Some(entry.value)
    }

    pub fn iter(&self, key: usize) -> impl Iterator<Item = T> + '_ {
        let mut cursor = self.cursor(key);
        std::iter::from_fn(move || self.next(&mut cursor))
    }

    /// The number of entries in all lists.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Undoes pushes until `len` entries are left.
    pub fn truncate(&mut self, len: usize) {
        for entry in self.entries.drain(len..).rev() {
            self.heads[entry.key as usize] = entry.next;
        }
    }
}

/// An element of a table that grows on demand.
#[inline]
pub(crate) fn slot<T: Default + Clone>(table: &mut Vec<T>, index: usize) -> &mut T {
    if table.len() <= index {
        table.resize(index + 1, T::default());
    }
    &mut table[index]
}

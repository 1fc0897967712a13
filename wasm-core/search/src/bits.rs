//! A set of slots that can be emptied in order while it grows.

/// One bit for each slot.
#[derive(Clone, Debug)]
pub(crate) struct Bits {
    words: Vec<u64>,
}

impl Bits {
    pub fn new(size: usize) -> Self {
        Self { words: vec![0; size.div_ceil(64)] }
    }

    #[inline]
    pub fn insert(&mut self, member: usize) {
        self.words[member / 64] |= 1 << (member % 64);
    }

    /// Adds the members that a mask gives for one word.
    #[inline]
    pub fn insert_mask(&mut self, word: usize, mask: u64) {
        self.words[word] |= mask;
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.words.copy_from_slice(&other.words);
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    /// Removes the least member of one word.
    #[inline]
    pub fn take_first(&mut self, word: usize) -> Option<usize> {
        let bits = self.words[word];
        self.words[word] = bits & bits.wrapping_sub(1);
        (bits != 0).then(|| word * 64 + bits.trailing_zeros() as usize)
    }

    /// Removes the greatest member of one word.
    #[inline]
    pub fn take_last(&mut self, word: usize) -> Option<usize> {
        let bit = self.words[word].checked_ilog2()?;
        self.words[word] ^= 1 << bit;
        Some(word * 64 + bit as usize)
    }
}

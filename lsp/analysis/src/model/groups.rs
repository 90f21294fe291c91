//! Many short lists in two allocations.

#[derive(Debug, Default)]
pub(crate) struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Sorts `pairs` of group and item into `count` groups. Items keep their order.
    pub(crate) fn new(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        for (group, _) in pairs.clone() {
            starts[group + 2] += 1;
        }
        for group in 2..starts.len() {
            starts[group] += starts[group - 1];
        }
        let mut items = vec![T::default(); starts[count + 1] as usize];
        for (group, item) in pairs {
            items[starts[group + 1] as usize] = item;
            starts[group + 1] += 1;
        }
        Self { starts, items }
    }

    pub(crate) fn get(&self, group: usize) -> &[T] {
        &self.items[self.starts[group] as usize..self.starts[group + 1] as usize]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn items_keep_their_order_within_a_group() {
        let groups = super::Groups::new(3, [(2, 'a'), (0, 'b'), (2, 'c')].into_iter());
        assert_eq!([groups.get(0), groups.get(1), groups.get(2)], [&['b'][..], &[], &['a', 'c']]);
    }
}

//! What must be true of the layout of any graph.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

const BOX: Point = Point { x: 60.0, y: 30.0 };

fn arc(from: usize, to: usize, pull: Pull) -> Arc {
    Arc { from, to, pull, label: Point::default() }
}

fn overlap(first: Frame, second: Frame) -> bool {
    2.0 * (first.centre.x - second.centre.x).abs() < first.size.x + second.size.x - 0.01
        && 2.0 * (first.centre.y - second.centre.y).abs() < first.size.y + second.size.y - 0.01
}

fn samples(route: &Route) -> impl Iterator<Item = Frame> {
    route.points.windows(4).step_by(3).flat_map(|piece| {
        (0..=8).map(move |step| {
            let (t, u) = (f64::from(step) / 8.0, 1.0 - f64::from(step) / 8.0);
            let weighted = piece.iter().zip([u * u * u, 3.0 * u * u * t, 3.0 * u * t * t, t * t * t]);
            let centre =
                weighted.fold(Point::default(), |sum, (p, w)| Point { x: sum.x + w * p.x, y: sum.y + w * p.y });
            Frame { centre, size: Point::default() }
        })
    })
}

fn graphs() -> impl Strategy<Value = (Vec<Point>, Vec<Arc>)> {
    let size = || (24.0..400.0, 20.0..70.0).prop_map(|(x, y)| Point { x, y });
    let pull = prop_oneof![Just(Pull::None), Just(Pull::Weak), Just(Pull::Strong)];
    let arcs = vec((0..99usize, 0..99usize, pull, proptest::option::of(size())), 0..20);
    (vec(size(), 1..14), arcs).prop_map(|(sizes, arcs)| {
        let fit = |(from, to, pull, label): (usize, usize, _, Option<_>)| Arc {
            label: label.unwrap_or_default(),
            ..arc(from % sizes.len(), to % sizes.len(), pull)
        };
        let arcs = arcs.into_iter().map(fit).collect();
        (sizes, arcs)
    })
}

proptest! {
    #![proptest_config(crate::testing::seeded(120))]

    #[test]
    fn nothing_overlaps_and_edges_join_their_nodes((sizes, arcs) in graphs()) {
        let layout = Layout::new(&sizes, &arcs, &Budget::unlimited()).unwrap();
        let labels = arcs.iter().zip(&layout.routes).map(|(arc, route)| Frame { centre: route.label, size: arc.label });
        let frames: Vec<Frame> = layout.nodes.iter().copied().chain(labels).collect();
        for (index, &frame) in frames.iter().enumerate() {
            prop_assert!(!frames[..index].iter().any(|&other| overlap(frame, other)));
            for (centre, size, room) in [(frame.centre.x, frame.size.x, layout.size.x), (frame.centre.y, frame.size.y, layout.size.y)] {
                prop_assert!(centre - size / 2.0 > -0.01 && centre + size / 2.0 < room + 0.01);
            }
        }
        for (arc, route) in arcs.iter().zip(&layout.routes) {
            prop_assert!(samples(route).all(|point| !layout.nodes.iter().any(|&node| overlap(node, point))));
            for (node, centre) in [(arc.from, route.points[0]), (arc.to, route.points[route.points.len() - 1])] {
                let end = Frame { centre, size: Point { x: 1.0, y: 1.0 } };
                prop_assert!(overlap(layout.nodes[node], end));
            }
        }
    }

    #[test]
    fn only_a_cycle_keeps_an_edge_from_pointing_up((sizes, arcs) in graphs()) {
        let layers = layers::of(sizes.len(), &arcs, &Budget::unlimited()).unwrap();
        for arc in arcs.iter().filter(|arc| arc.pull > Pull::None && layers[arc.from] >= layers[arc.to]) {
            let mut reached = vec![arc.to];
            while let Some(next) = arcs.iter().find(|a| a.pull >= arc.pull && reached.contains(&a.from) && !reached.contains(&a.to)) {
                reached.push(next.to);
            }
            prop_assert!(reached.contains(&arc.from));
        }
    }

    #[test]
    fn the_edges_of_a_tree_do_not_cross(parents in vec(0..99usize, 1..24)) {
        let arcs: Vec<Arc> = (1..).zip(&parents).map(|(node, parent)| arc(node, parent % node, Pull::Strong)).collect();
        let nodes = Layout::new(&vec![Point { x: 20.0, y: 30.0 }; arcs.len() + 1], &arcs, &Budget::unlimited()).unwrap().nodes;
        let at = |node: usize| nodes[node].centre;
        for (first, second) in arcs.iter().flat_map(|first| arcs.iter().map(move |second| (first, second))) {
            let gap = |one, other| at(one).x - at(other).x;
            prop_assert!(at(first.from).y != at(second.from).y || gap(first.from, second.from) * gap(first.to, second.to) >= 0.0);
        }
    }
}

#[test]
fn a_wide_fan_is_turned_on_its_side() {
    let size = |children: usize| {
        let arcs: Vec<Arc> = (1..=children).map(|child| arc(child, 0, Pull::Strong)).collect();
        Layout::new(&vec![BOX; children + 1], &arcs, &Budget::unlimited()).unwrap().size
    };
    assert!(size(8).x > size(8).y && size(40).x < size(40).y);
}

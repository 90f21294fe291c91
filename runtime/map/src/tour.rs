//! A short route through points.

use crate::Point;

/// More would make the search slow.
const MAX_POINTS: usize = 2000;

fn distance(from: Point, to: Point) -> f64 {
    (from[0] - to[0]).hypot(from[1] - to[1])
}

/// Takes a route that starts at the first of `points` out of them: always to the nearest, and then
/// with its crossings undone. A limit of 0 is none.
pub fn tour(points: &mut Vec<Point>, max_points: usize, max_distance: f64) -> Vec<Point> {
    let most = if max_points == 0 { MAX_POINTS } else { max_points.min(MAX_POINTS) };
    let mut route = Vec::<Point>::new();
    let mut length = 0.0;
    while route.len() < most {
        let legs = points
            .iter()
            .map(|&point| route.last().map_or(0.0, |&last| distance(last, point)))
            .enumerate();
        let nearest = legs.min_by(|one, other| one.1.total_cmp(&other.1));
        let Some((next, leg)) =
            nearest.filter(|it| max_distance <= 0.0 || length + it.1 <= max_distance)
        else {
            break;
        };
        route.push(points.remove(next));
        length += leg;
    }
    while uncross(&mut route) {}
    route
}

/// One round of 2-opt. Says whether the route got shorter.
fn uncross(route: &mut [Point]) -> bool {
    let mut is_shorter = false;
    for first in 1..route.len() {
        for last in first + 1..route.len() {
            let joints = |entry: Point, exit: Point| {
                distance(route[first - 1], entry)
                    + route.get(last + 1).map_or(0.0, |&next| distance(exit, next))
            };
            if joints(route[last], route[first]) < joints(route[first], route[last]) * (1.0 - 1e-9)
            {
                route[first..=last].reverse();
                is_shorter = true;
            }
        }
    }
    is_shorter
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_beats_always_taking_the_nearest_and_keeps_its_limits() {
        let line = |places: &[f64]| places.iter().map(|&it| [it, 0.0]).collect::<Vec<_>>();
        assert_eq!(
            super::tour(&mut line(&[0.0, 10.0, 1.0, -2.0]), 0, 0.0),
            line(&[0.0, -2.0, 1.0, 10.0])
        );
        let mut points = line(&[0.0, 9.0, 1.0]);
        assert_eq!((super::tour(&mut points, 0, 5.0), points), (line(&[0.0, 1.0]), line(&[9.0])));
    }
}

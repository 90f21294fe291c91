//! The statements of the map.

use std::rc::Rc;

use kruffy_map::{Canvas, Point};

use super::arithmetic::whole_number;
use super::execute::lossy;
use super::lower::Operand;
use super::strings::numbers;
use super::{Fault, Method, Text, Wart};

/// How many of `MAPINIT`'s parameters come before the name of a background.
const MAP_NUMBERS: usize = 6;

fn points(text: &[u8]) -> Vec<Point> {
    numbers(text).as_chunks().0.to_vec()
}

fn listed(points: &[Point]) -> String {
    Vec::from_iter(points.iter().map(|[northing, easting]| format!("{northing} {easting}")))
        .join("; ")
}

/// The default is black.
fn colour_of(text: Option<Text>) -> u32 {
    text.and_then(|it| whole_number(&it)).unwrap_or(0) as u32
}

impl Wart {
    /// A background has to be loaded first.
    pub(super) fn begin_map(&mut self, parameters: &[u8]) -> Result<(), Fault> {
        let text = lossy(parameters);
        let words = text.split([' ', ';']).filter(|word| !word.is_empty());
        match Vec::from_iter(words.skip(MAP_NUMBERS)).join(" ").as_str() {
            "" => self.start_map(parameters, None),
            background => self.transfer(Method::Get, background, Text::new()),
        }
    }

    pub(super) fn start_map(
        &mut self,
        parameters: &[u8],
        background: Option<&[u8]>,
    ) -> Result<(), Fault> {
        let [size, span, centre, ..] = points(parameters)[..] else {
            return Err("expected six numbers".into());
        };
        self.map = Some(Rc::new(Canvas::new(size, span, centre, background)?));
        Ok(())
    }

    pub(super) fn draw_line(
        &mut self,
        places: &[u8],
        pen: Option<Text>,
        colour: Option<Text>,
    ) -> Result<(), Fault> {
        let pen = numbers(&pen.unwrap_or_default());
        let width = pen.first().map_or(1.0, |&it| it as f32);
        let style = pen.get(1).map_or(0, |&it| it as usize);
        self.canvas()?.line(&points(places), width, style, colour_of(colour));
        Ok(())
    }

    pub(super) fn draw_marks(
        &mut self,
        places: &[u8],
        mark: &str,
        colour: Option<Text>,
    ) -> Result<(), Fault> {
        let canvas = self.canvas()?;
        let colour = colour_of(colour);
        Ok(points(places).into_iter().try_for_each(|point| canvas.mark(point, mark, colour))?)
    }

    pub(super) fn take_tour(
        &mut self,
        result: &Operand,
        list: &Operand,
        limits: &[u8],
    ) -> Result<(), Fault> {
        let mut left = points(self.value(list));
        let limits = numbers(limits);
        let max_points = limits.first().map_or(0, |&it| it as usize);
        let route = kruffy_map::tour(&mut left, max_points, limits.get(1).copied().unwrap_or(0.0));
        if route.is_empty() {
            return Err("no point is left".into());
        }
        self.store(list, listed(&left))?;
        self.store(result, listed(&route))
    }

    pub(super) fn save_map(&mut self, name: &str) -> Result<(), Fault> {
        let image = self.canvas()?.encode(name)?;
        self.transfer(Method::Put, name, image.into())
    }

    fn canvas(&mut self) -> Result<&mut Canvas, Fault> {
        self.map.as_mut().map(Rc::make_mut).ok_or("there is no map; `MAPINIT` starts one".into())
    }
}

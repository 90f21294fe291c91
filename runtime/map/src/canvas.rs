//! The picture.

use image::{ImageFormat, RgbaImage, imageops};
use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use crate::Point;

const MAX_SIDE: f64 = 8192.0;
const GRID_COLOUR: u32 = 0xD3D3D3;

#[derive(Clone)]
pub struct Canvas {
    pixels: Pixmap,
    span: Point,
    centre: Point,
}

fn paint(blue_green_red: u32) -> Paint<'static> {
    let ([red, green, blue, _], mut paint) =
        (blue_green_red.to_le_bytes(), Paint { anti_alias: false, ..Paint::default() });
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

impl Canvas {
    /// `size` is in pixels, and `span` and `centre` in the units of the points. Each is vertical first.
    pub fn new(
        size: Point,
        span: Point,
        centre: Point,
        background: Option<&[u8]>,
    ) -> Result<Self, String> {
        let is_sound = size.iter().all(|side| (1.0..=MAX_SIDE).contains(side))
            && span.iter().all(|it| (1e-6..1e12).contains(it));
        let pixels = is_sound.then(|| Pixmap::new(size[1] as u32, size[0] as u32)).flatten();
        let mut pixels =
            pixels.ok_or(format!("a map has 1 to {MAX_SIDE} pixels a side, and a span above 0"))?;
        pixels.fill(Color::from_rgba8(255, 255, 225, 255));
        if let Some(bytes) = background {
            let image = image::load_from_memory(bytes)
                .map_err(|error| format!("cannot read the background: {error}"))?;
            let image = imageops::resize(
                &image.to_rgb8(),
                pixels.width(),
                pixels.height(),
                imageops::FilterType::Triangle,
            );
            pixels
                .data_mut()
                .chunks_mut(4)
                .zip(image.pixels())
                .for_each(|(pixel, new)| pixel[..3].copy_from_slice(&new.0));
        }
        let mut canvas = Self { pixels, span, centre };
        canvas.draw_grid();
        Ok(canvas)
    }

    fn draw_grid(&mut self) {
        for axis in [0, 1] {
            let step = 10f64.powf((self.span[axis] / 2.0).log10().floor());
            for offset in -11..=11 {
                let mut ends =
                    [-1.0, 1.0].map(|side| [0, 1].map(|it| self.centre[it] + side * self.span[it]));
                ends.iter_mut().for_each(|end| {
                    end[axis] = ((self.centre[axis] / step).round() + f64::from(offset)) * step
                });
                self.line(&ends, 1.0, 0, GRID_COLOUR);
            }
        }
    }

    /// The middle of a point's pixel.
    fn place(&self, point: Point) -> (f32, f32) {
        let share = |axis: usize| (point[axis] - self.centre[axis]) / self.span[axis];
        let pixel = |share: f64, side: u32| {
            ((0.5 + share) * f64::from(side)).clamp(-1e6, 1e6).floor() as f32 + 0.5
        };
        (pixel(share(1), self.pixels.width()), pixel(-share(0), self.pixels.height()))
    }

    /// Styles 1 to 4 are dashes, dots, dash-dot and dash-dot-dot, for a width of 1 only.
    pub fn line(&mut self, points: &[Point], width: f32, style: usize, colour: u32) {
        let patterns: [&[f32]; 5] = [
            &[],
            &[12.0, 5.0],
            &[2.0, 3.0],
            &[9.0, 4.0, 2.0, 4.0],
            &[9.0, 3.0, 2.0, 3.0, 2.0, 3.0],
        ];
        let dash = patterns
            .get(style)
            .filter(|_| width <= 1.0)
            .and_then(|it| StrokeDash::new(it.to_vec(), 0.0));
        let places: Vec<_> = points.iter().map(|&point| self.place(point)).collect();
        if let Some(path) = polyline(&places).finish() {
            self.pixels.stroke_path(
                &path,
                &paint(colour),
                &Stroke { width: width.clamp(1.0, 1000.0), dash, ..Stroke::default() },
                Transform::identity(),
                None,
            );
        }
    }

    /// `mark` is a name such as `Dot16`, in any case.
    pub fn mark(&mut self, point: Point, mark: &str, colour: u32) -> Result<(), String> {
        let (x, y) = self.place(point);
        let polygon = |corners: [(f32, f32); 4]| {
            let mut path =
                polyline(&corners.map(|(right, down)| (x + right * 8.0, y + down * 8.0)));
            path.close();
            path.finish()
        };
        let square = || polygon([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]);
        let (path, is_filled) = match mark.to_ascii_lowercase().as_str() {
            "square16" => (square(), true),
            "box16" => (square(), false),
            "diamond16" => (polygon([(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0)]), true),
            "circle16" => (PathBuilder::from_circle(x, y, 8.0), false),
            "dot16" => (PathBuilder::from_circle(x, y, 4.0), true),
            _ => return Err(format!("there is no mark `{mark}`")),
        };
        match path {
            Some(path) if is_filled => self.pixels.fill_path(
                &path,
                &paint(colour),
                FillRule::Winding,
                Transform::identity(),
                None,
            ),
            Some(path) => self.pixels.stroke_path(
                &path,
                &paint(colour),
                &Stroke::default(),
                Transform::identity(),
                None,
            ),
            None => {}
        }
        Ok(())
    }

    /// The bytes of an image file of this name.
    pub fn encode(&self, name: &str) -> Result<Vec<u8>, String> {
        let format = ImageFormat::from_path(name)
            .ok()
            .filter(|it| matches!(it, ImageFormat::Png | ImageFormat::Jpeg));
        let image = RgbaImage::from_raw(
            self.pixels.width(),
            self.pixels.height(),
            self.pixels.data().to_vec(),
        )
        .unwrap_or_default();
        let mut bytes = std::io::Cursor::new(Vec::new());
        image::DynamicImage::from(image)
            .to_rgb8()
            .write_to(&mut bytes, format.unwrap_or(ImageFormat::Bmp))
            .map_err(|it| it.to_string())?;
        Ok(bytes.into_inner())
    }
}

fn polyline(places: &[(f32, f32)]) -> PathBuilder {
    let mut path = PathBuilder::new();
    for (index, &(x, y)) in places.iter().enumerate() {
        if index == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn north_is_up_colours_are_blue_first_and_a_saved_map_serves_as_a_background() {
        let blank = |background| {
            Canvas::new([100.0, 200.0], [1000.0, 1000.0], [0.0, 0.0], background).unwrap()
        };
        let mut canvas = blank(None);
        canvas.mark([250.0, 250.0], "Dot16", 0x0000FF).unwrap();
        canvas.line(&[[-250.0, -400.0], [-250.0, 0.0]], 3.0, 0, 0xFF0000);
        let saved = canvas.encode("a.bmp").unwrap();
        let image = image::load_from_memory(&blank(Some(&saved)).encode("a.PNG").unwrap())
            .unwrap()
            .to_rgb8();
        assert_eq!(
            [(150, 25), (50, 75), (5, 5)].map(|(x, y)| image.get_pixel(x, y).0),
            [[255, 0, 0], [0, 0, 255], [255, 255, 225]]
        );
    }
}

//! Between latitude and longitude and UTM, on WGS84.

/// Turns `lat lon` into `zone northing easting`, or back. A southern zone is negative, since a
/// northing alone does not tell the hemisphere.
pub fn convert(numbers: &[f64]) -> Result<String, String> {
    match *numbers {
        [latitude @ -80.0..=84.0, longitude @ -180.0..=180.0] => {
            let zone = ::utm::lat_lon_to_zone_number(latitude, longitude).min(60);
            let (northing, easting, _) = ::utm::to_utm_wgs84(latitude, longitude, zone);
            let northing = if latitude == 0.0 { 0.0 } else { northing };
            Ok(format!(
                "{}{zone} {northing:.0} {easting:.0}",
                if latitude < 0.0 { "-" } else { "" }
            ))
        }
        [zone, northing, easting] if (1.0..=60.0).contains(&zone.abs()) => {
            let place = ::utm::wsg84_utm_to_lat_lon(
                easting,
                northing,
                zone.abs() as u8,
                if zone < 0.0 { 'M' } else { 'N' },
            );
            let (latitude, longitude) =
                place.map_err(|_| "the northing or easting is off the grid")?;
            Ok(format!("{latitude:.6} {longitude:.6}"))
        }
        _ => Err("expected `lat lon`, from 80° S to 84° N, or `zone northing easting`".into()),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_hemispheres_mirror_each_other() {
        // The meridian arc to 45° is 4,984,944.4 m, and UTM scales it by 0.9996.
        assert_eq!(super::convert(&[-45.0, 171.0]).unwrap(), "-59 5017050 500000");
        assert!(super::convert(&[-59.0, 5017049.6, 500000.0]).unwrap().starts_with("-45.00000"));
    }
}

//! A site's volume as the sum of its metering points.

use dohovir_domain::{Day, Days, Eic, Text, say};

use super::blocks::{Block, MISSING};
use crate::FileError;

/// The metering points under which layouts 30817 and 30917 report the supplier's sites.
pub trait SiteLookup: Sync {
    fn site_of_point(&self, point: &str) -> Option<Eic>;
    fn points_of(&self, site: Eic) -> Vec<String>;

    /// The same on a day, where a site's points can change.
    fn site_of_point_on(&self, point: &str, _: Day) -> Option<Eic> {
        self.site_of_point(point)
    }

    fn points_on(&self, site: Eic, _: Day) -> Vec<String> {
        self.points_of(site)
    }
}

/// One site's month, each day from the points that the site has on it.
pub fn sum_of_points(
    blocks: &[Block<(Eic, String)>],
    sites: &dyn SiteLookup,
    notes: &mut Vec<Text>,
) -> Result<Option<Block<Eic>>, FileError> {
    let Some(&Block { key: (site, _), month, ref place, .. }) = blocks.last() else { return Ok(None) };
    let (mut wh, mut is_uneven) = (vec![MISSING; month.hours()], false);
    for day in month.days().iter() {
        let hours = month.hour_range(Days { from: day, until: day });
        let value = |block: &Block<_>, hour: usize| block.wh.get(hour).copied().filter(|wh| *wh != MISSING);
        if !blocks.iter().any(|block| hours.clone().any(|hour| value(block, hour).is_some())) {
            continue;
        }
        let points = sites.points_on(site, day);
        // A line under the site's own EIC is the whole site, and not one of its points.
        let whole = blocks.iter().find(|block| block.key.1.parse() == Ok(site) && !points.contains(&block.key.1));
        if whole.is_some() && blocks.len() > 1 {
            return Err(place.clone().error(say!(
                "{site} is reported both as a whole and by its points; keep one",
                "площадку {site} подано і в цілому, і за точками; залиште щось одне"
            )));
        }
        let block_of = |point: &String| {
            blocks.iter().find(|block| block.key.1 == *point).ok_or_else(|| {
                place.clone().error(say!(
                    "{site} also has the point {point}, which is in none of the files for {month}; import all its points together",
                    "площадка {site} має також точку {point}, якої немає в жодному файлі за {month:#}; завантажте всі її точки разом"
                ))
            })
        };
        let parts: Vec<_> = whole.map_or_else(|| points.iter().map(block_of).collect(), |whole| Ok(vec![whole]))?;
        for (hour, sum) in wh.iter_mut().enumerate().take(hours.end).skip(hours.start) {
            let values = || parts.iter().map(|block| value(block, hour));
            let total = values().reduce(|sum, part| Some(sum?.saturating_add(part?))).flatten();
            is_uneven |= total.is_none() && values().any(|part| part.is_some());
            *sum = total.unwrap_or(MISSING);
        }
    }
    if is_uneven {
        notes.push(place.clone().note(say!(
            "some hours of {site} in {month} are missing, since only some of its points have them",
            "частини годин площадки {site} за {month:#} бракує, бо вони є не в усіх її точок"
        )));
    }
    Ok(Some(Block { key: site, month, wh, place: place.clone() }))
}

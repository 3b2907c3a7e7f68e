//! A metering point belongs to one site, or its readings would be billed to the wrong one.

use std::collections::BTreeMap;

use crate::inputs::Facts;
use crate::parties::Site;
use crate::stop::Stop;
use crate::text::Text;

/// The sites are held against each other, and against those of all contracts.
pub(super) fn require_points_free<'s>(
    facts: &dyn Facts,
    sites: impl IntoIterator<Item = &'s Site>,
) -> Result<(), Stop> {
    let mut given = BTreeMap::new();
    for (eic, point) in sites.into_iter().flat_map(|site| site.points.iter().map(|point| (site.eic, point))) {
        if let Some(other) = given.insert(point, eic).filter(|other| *other != eic) {
            refuse!(
                "point-taken",
                "The point {point} is given for both {other} and {eic}. Leave it with one of them.",
                "Точку обліку {point} вказано для двох об’єктів: {other} і {eic}. Залиште її за одним із них."
            );
        }
        if let Some(other) = facts.site_listing(point)?.filter(|other| *other != eic) {
            let mut holders = facts.contracts_at(other)?;
            holders.retain(|contract| contract.rejected.is_none() && contract.site_listing(point) == Some(other));
            let Some(id) = holders.first().map(|contract| &contract.id) else { continue };
            refuse!(
                "point-taken",
                "The point {point} belongs to the site {other} under {all}. To free it, run `site change {id} {other}` with the site's other --points, or with --no-points.",
                "Точка обліку {point} належить об’єкту {other} за договором {all}. Щоб звільнити її, виконайте «site change {id} {other}» з рештою точок у --points або з --no-points.",
                all = Text::list(holders.iter().map(|contract| &contract.id))
            );
        }
    }
    Ok(())
}

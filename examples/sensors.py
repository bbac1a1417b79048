"""80 sensors locate three leaks among 36 sites, and talk only to those within radio range."""

import numpy as np
import pictures
import sparsolve
from scipy.spatial.distance import cdist

rng = np.random.default_rng(1)
sensors = rng.random((80, 2))
sites = (np.indices((6, 6)).reshape(2, -1).T + 0.5) / 6
links = (cdist(sensors, sensors) < 0.22) & ~np.eye(80, dtype=bool)
# Row i, which only sensor i holds, says how much of each site's gas reaches it.
spread = np.exp(-cdist(sensors, sites) / 0.12)
leaks = np.zeros(36)
leaks[[7, 22, 31]] = 3, 2, 4
readings = spread @ leaks + rng.normal(0, 0.01, 80)

network = sparsolve.gossip(spread, readings, links.astype(float), l1=5e-4, intercept=False)
central = sparsolve.fit(spread, readings, l1=5e-4, intercept=False).coefficients

print(f"Leaks at sites {np.flatnonzero(network.x > 0.5).tolist()}, and truly at [7, 22, 31]")
print(f"{network.gradients} gradients each, and {network.communication_rounds} rounds of messages")
print(f"Largest difference from a central fit: {abs(network.x - central).max():.0e}")

field, found = pictures.panels(
    "Sensors, their links and their readings",
    "The leaks that they agree on (true ones in red)",
    width=4.2,
    height=4,
)
for pair in np.argwhere(np.triu(links)):
    field.plot(*sensors[pair].T, "0.85", linewidth=0.8, zorder=0)
field.scatter(*sensors.T, c=readings, cmap="viridis")
found.scatter(*sites.T, s=4 + 150 * abs(network.x))
found.plot(*sites[leaks > 0].T, "r+")
for panel in field, found:
    panel.set(xlim=(-0.03, 1.03), ylim=(-0.03, 1.03), xticks=[], yticks=[])
pictures.save()

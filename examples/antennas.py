"""Find the bearings of eight transmitters with 16 antennas, even where their beams merge."""

import numpy as np
import pictures
import sparsolve

rng = np.random.default_rng(0)
bearings = np.arange(-60, 61)
# A wave from each bearing reaches antennas half a wavelength apart with these phases.
steering = np.exp(1j * np.pi * np.outer(np.arange(16), np.sin(np.radians(bearings))))
present = np.isin(bearings, [-48, -30, -25, -4, 0, 17, 36, 43])
waves = (rng.normal(size=(121, 40, 2)) @ [1, 1j]) * present[:, None]
snapshots = steering @ waves + rng.normal(0, 0.1, (16, 40, 2)) @ [1, 1j]

result = sparsolve.recover(steering, snapshots, joint=True)

print("True bearings: ", bearings[present].tolist())
print("Found bearings:", bearings[result.support].tolist())

row = pictures.panels("Steering a beam", "Joint recovery", width=4.8, height=3)
beams = steering.conj().T @ snapshots / 16
row[0].plot(bearings, np.mean(abs(beams) ** 2, axis=1))
row[1].stem(bearings[result.support], np.mean(abs(result.x[result.support]) ** 2, 1), basefmt=" ")
for panel in row:
    panel.vlines(bearings[present], 0, 4, "0.85", linewidth=4, zorder=0)
    panel.set(xlabel="bearing in degrees (true ones in grey)", ylabel="power", ylim=(0, 4))
    panel.set_xlim(-60, 60)
pictures.save()

"""Find the 12 waveforms behind 2,000 noisy recordings, each a mix of three. They are simulated."""

import numpy as np
import pictures
import sparsolve

rng = np.random.default_rng(0)
time = np.arange(64)[:, None] - np.linspace(8, 56, 12)
waveforms = np.exp(-((time / 5) ** 2)) * np.cos(time * rng.uniform(0.3, 1.5, 12))
waveforms /= np.linalg.norm(waveforms, axis=0)
present = rng.permuted(np.tile(np.arange(12)[:, None] < 3, 2000), axis=0)
recordings = waveforms @ (present * rng.normal(size=(12, 2000))) + rng.normal(0, 0.05, (64, 2000))

atoms = sparsolve.learn_dictionary(recordings, 12, sparsity=3).dictionary

# Atoms come in any order, and with either sign.
cosines = atoms.T @ waveforms
matched = (atoms @ np.where(abs(cosines) == abs(cosines).max(axis=0), np.sign(cosines), 0)).T
print(f"Waveforms found to a cosine of 0.99: {np.sum(abs(cosines).max(axis=0) > 0.99)} of 12")

given, learned = pictures.panels(
    "12 of the recordings", "The learned atoms, on the true waveforms", width=4.5, height=3.8
)
given.plot(recordings[:, :12] + np.arange(12), "C0", linewidth=1)
learned.plot(waveforms + np.arange(12), "0.8", linewidth=4)
learned.plot(matched.T + np.arange(12), "C1", linewidth=1)
for panel in given, learned:
    panel.set(xlabel="sample", yticks=[])
pictures.save()

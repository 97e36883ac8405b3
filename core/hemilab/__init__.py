"""How small bodies respond to electromagnetic fields.

Units are SI, amplitudes are peak values, and time goes as exp(-iωt), so loss is Im ε > 0.
Import the subject that you need: ``from hemilab import cap, grain, hemisphere, materials, plate, sphere``.
"""

__all__ = ["cap", "grain", "hemisphere", "materials", "plate", "sphere"]

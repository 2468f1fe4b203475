"""The project as arrays, and the compiled routines over them."""

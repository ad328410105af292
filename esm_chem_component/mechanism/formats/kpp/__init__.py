"""The files of the Kinetic PreProcessor, KPP."""

"""The component that hosts drive, and the table of what it imports and exports."""

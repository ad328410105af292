"""What differs between two mechanisms, whatever their formats, labels and order."""

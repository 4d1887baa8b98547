"""What all formats share: a formula tree becomes boxes, and a page's blocks become lines that fit a given width."""

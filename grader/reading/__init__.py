"""From typed text to exact values. Nothing here evaluates text or sees a key."""

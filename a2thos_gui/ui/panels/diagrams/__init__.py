"""The selected service as a fault tree and as a reliability block diagram."""

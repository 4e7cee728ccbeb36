"""The paper that the report is made for. Lengths are in pixels of 1/96 inch, so text of size 8 prints as 6 points."""

Paper = tuple[float, float]

A4: Paper = (793.7, 1122.5)
A4_TURNED: Paper = (A4[1], A4[0])
MARGIN = 58

FULL_SCALE = 0.72
"""From here up, the smallest text of a picture, of size 11, can be read on paper."""
_LARGEST_SCALE = 0.9
_ROOM_ABOVE_PICTURE = 110


def fit_to_paper(width: float, height: float) -> tuple[Paper, float]:
    """The paper for a picture and its scale there. The page is turned only where that helps to read it."""

    def scale_on(paper: Paper) -> float:
        across, down = paper[0] - 2 * MARGIN, paper[1] - 2 * MARGIN - _ROOM_ABOVE_PICTURE
        return min(_LARGEST_SCALE, across / width, down / height)

    paper = A4 if scale_on(A4) >= FULL_SCALE else max(A4, A4_TURNED, key=scale_on)
    return paper, scale_on(paper)

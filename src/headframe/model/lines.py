from headframe.model.frame import Frame


def add_lines(frame: Frame) -> None:
    pass

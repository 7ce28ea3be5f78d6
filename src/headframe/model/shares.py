from headframe.model.frame import Frame


def add_shares(frame: Frame) -> None:
    pass

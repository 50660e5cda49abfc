"""Patterns that tell a particle from the start of a word, with no dictionary."""

# Words that start a sentence although they start like a particle.
NO_PARTICLE = (
    r"(?!とて|とっ[てさ]|ところ|とにか|とも[かあだに]|とりあ|とりわ|とくに|とき[どに]|とうとう|となり"
    r"|とんで|とはいえ|という(?:わけ|こと)で|でも|では|ですが|ですから|だが|だけど|だから|だって|だれ"
    r"|だんだん|やが|やは|やっ|やれ|もう|もち|もし|もっ|はい|はじ|はや|はっ|がんば|のち|[がで]、)"
)
# A particle or the copula, which shows that a noun or a quotation stands before it.
PARTICLE = (
    rf"(?:{NO_PARTICLE}(?:[とをがはのにでもへやだ]|って|など|なんて|なら|から|か[とのもど]|より|まで"
    r"|こそ|さえ|みたい|らし|[くぐ]らい))"
)

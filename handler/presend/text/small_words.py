"""Grammar words that give a language away, as they look once accents are folded off."""

# None of these is a common word in the other languages below: "in", "me", "was" and "will" are.
ENGLISH = frozenset(
    """
    the and you your you're youre yours yourself u ur urself i'm i'll i've it it's its this that
    that's with what when where why how who she they them their his him my our are were been have
    had does don't dont can't cant won't isn't not would should could just like know think going
    gonna wanna about from out get got if because there here some all very really gotta ain't
    yuh nuh fi pon dey abeg wetin dinnae cannae
    """.split()  # noqa: SIM905
)

# None of these is common in English chat, whatever a dictionary says.
OTHER_LANGUAGES = frozenset(
    """
    el la los las una uno unos que de del en es esta estas estoy por para con como pero muy mas
    hola gracias quiero tengo donde cuando hoy manana tu te se le lo si soy eres bien nos
    les des du un une et est je il elle nous vous pas ne ce cette qui dans sur avec mais tres oui
    suis au aux ca moi toi mon c'est j'ai t'es merci bonjour salut quoi
    der das dem ein eine einen und ist ich nicht mit auf fur zu wir ihr sie bist sind habe
    hast wie wo noch auch aber mich dich mir dir heute morgen danke mal schon sehr
    os uma nao voce eu ele ela meu minha com da dos na foi tem vai isso muito obrigado tudo
    che non sono sei io ti ci gli della nel anche cosa ciao grazie questo domani
    het een ik jij niet voor naar ook maar zijn heb heeft nog wel zo dat dit goed
    och ar jag inte det att som har vi av ska kan nu og er jeg ikke til skal deg mig meg
    ett hej hei tack tak takk vad hvad hva ja ei olen oli mina sina mita kiitos
    nie jest jak ale czy juz tylko jestem jsem jsi ano uz sunt este cu pe mai
    bir ve bu sen cok icin degil evet yok
    aku kamu saya yang tidak ini itu ada mau sudah ke ang ng mga sa ako ka ko mo ba naman
    anh khong cua roi nhe ni kwa wa sana habari
    hai hain kya nahi nahin mein tum aap ki kar raha rahi yaar kal aaj bahut
    """.split()  # noqa: SIM905
)

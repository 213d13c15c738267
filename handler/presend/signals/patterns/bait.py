"""Words that phishing uses in its hosts, its paths and its messages. Model-written."""

import re

from presend.signals.patterns.reading import word_set

STRONG_BAIT = word_set("""
    login logon signin verify verified verification verif verifica validate validation secure
    account unlock suspended reactivate redeliver redelivery reschedule refund rebate billing claim
    prize giveaway airdrop toll tolls unpaid overdue wallet confirm password recovery payee kyc
    authenticate authorize penalty winner captcha nitro robux reembolso rembours konto
""")
MILD_BAIT = word_set("""
    pay payment parcel package track tracking delivery deliver shipping post postal customs fee fees
    support update service services help helpdesk bank banking free gift gifts reward rewards bonus
    id online customer alert alerts security auth access portal official notice review cancel renew
    tax fine fines safe safety date dating hookup meetup member check promo drop skins trade crypto
    btc invest profit earn cash loan mobile center centre resolve restore address status
    download premium boost register registration beta invite collect
    apply form moderator signup event events join offer win connect case appeal recover
    entrega paquete envio pago cuenta seguro rastreio taxa colis livraison suivi compte amende
    paket zoll sicherheit kunden pacco consegna sicurezza accesso
""")
# As common in honest names, but they show where one word ends and the next begins.
FILLERS = word_set("my the app apple team store")
_LONGEST_FIRST = sorted(STRONG_BAIT | MILD_BAIT | FILLERS, key=lambda word: (-len(word), word))
BAIT_WORD = re.compile(f"({'|'.join(_LONGEST_FIRST)})(?!er$)")
BAIT_PATH = re.compile(
    r"log-?in|sign-?in|verif|claim|refund|redeliver|unlock|kyc|\.(?:apk|exe|scr)$"
)

_YOUR = "(?:your|ur|tu|su|sua|seu|votre|ihr|dein|tuo)"
_THING = (
    r"(?:account|a/c|acct|card|parcel|package|shipment|delivery|payment|subscription"
    r"|membership|licen[cs]e|wallet|id|sim"
    r"|cuenta|paquete|conta|encomenda|compte|colis|konto|paket|pacco)"
)
_TROUBLE = (
    r"(?:suspend|lock|block|restrict|disabled|deactivat|on hold|held|frozen|expir|fail|declin"
    r"|compromis|limited|could ?n[o']t be|cannot be|bloque|retenid|retid|gesperrt|blocca|sospes)"
)
SCAM_WORDING = re.compile(
    rf"\b(?:{_YOUR} (?:[\w-]{{1,15}} ){{0,3}}{_THING}\b[^.!?]{{0,40}}\b{_TROUBLE}"
    r"|(?:verify|confirm|update|validate|unlock|reactivate|secure|restore) (?:your|ur) "
    r"(?:\w{1,12} )?"
    r"(?:account|identity|details|info|address|payment|billing|card|age|profile|wallet|kyc)"
    r"|(?:unpaid|outstanding|overdue) (?:\w{1,12} )?(?:toll|fee|fine|balance|bill|invoice|ticket)"
    r"|(?:unusual|suspicious|unauthori[sz]ed) (?:activity|log|sign|payment|transaction)"
    r"|(?:claim|collect|redeem) (?:your|ur|it|now|here)"
    r"|(?:you|u)(?: have|'ve)? (?:won|been selected)"
    r"|tax (?:refund|rebate)|(?:shipping|redelivery|customs) fee|(?:unable|tried) to deliver"
    r"|(?:was not|wasn'?t) you|final (?:notice|reminder)"
    r"|avoid (?:\w{1,12} ){0,2}(?:fee|penalt|suspen)"
    r"|free (?:nitro|robux|gift|iphone)|get verified|guaranteed (?:profit|return)|kyc\b"
    r"|(?:log|sign) ?in (?:now|immediately|to (?:verify|restore|confirm|cancel))|to claim\b"
    r"|dear (?:customer|user|client)|reply (?:with )?\W?(?:y|stop)\b|if (?:not you|unauthori)"
    r"|(?:eligible for|entitled to) |(?:fine|penalty) of|legal action|within (?:12|24|48) ?h"
    r"|(?:incomplete|invalid|incorrect) (?:\w{1,12} )?address|urgent\b|prize\b|lucky (?:draw|day))"
)

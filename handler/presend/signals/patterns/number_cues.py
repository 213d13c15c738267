"""What the words around a number say that it is. The lists are model-written."""

import re
from typing import Literal

from presend.signals.patterns.reading import Reading, word_set

_PHONE = word_set("""
    call calls calling text txt texting sms ring dial phone ph tel telephone cell cellphone mobile
    mob landline whatsapp whatsap watsapp wa wsp wpp zap whats viber imessage facetime telegram
    signal hmu reach contact digits hotline helpline llama llamame llamar escribeme telefono movil
    celular cel liga ligue chama telefone telemovel appelle appelez portable ruf anrufen handy
    handynummer telefon telefonnummer chiama chiamami scrivimi cellulare fon फोन कॉल 📞 📱 ☎ 📲
""")
# "my number" is a phone number, and "order number" is not.
_NUMBER = word_set("number num numb nr numero nummer no # नंबर")
_OWNERS = word_set("my mine her his new mi meu mon meine mio mera मेरा")
_OTHER = word_set("""
    order orders tracking track parcel package shipment consignment awb invoice receipt ref
    reference confirmation booking reservation ticket case claim policy account acct routing serial
    imei isbn ean upc barcode sku model part item code pin otp password passcode id passport
    license licence ssn vin flight version build firmware patch score scores scored highscore
    lottery lotto powerball bingo winning numbers combination sequence pi timestamp epoch
    population balance salary total cost costs price paid worth budget debt coordinates coords lat
    gps ip seed zip postcode measurements sizes pages chapters reps sets rolled dates years
    transaction txn member membership student employee badge meeting patent error pnr equals
    count counting countdown card iban fedex ups usps dhl odometer mileage jackpot sudoku
    pedido seguimiento factura codigo reserva cuenta precio loteria dni rastreio rastreamento
    encomenda conta cpf cnpj cep protocolo commande suivi facture colis dossier prix siret
    bestellung bestellnummer sendungsnummer rechnung rechnungsnummer kundennummer kontonummer
    auftragsnummer ordine spedizione fattura codice prenotazione aadhaar
""")
_UNIT = re.compile(
    r" ?(?:[%€$£°=]|(?:dollars?|bucks|euros?|pounds|rupees|reais|pesos|usd|eur|gbp|inr|points|pts"
    r"|views|likes|followers|people|steps|miles|km|kg|calories|times|years|seconds|bytes|coins|xp"
    r"|subscribers|streams|votes|habitantes|einwohner|million|billion)\b"
    r"|is (?:the|my|your) (?:order|tracking|code|ref|booking|confirmation|serial|account))"
)
_PHONE_AFTER = re.compile(
    r"\W{0,4}(?:(?:is|that'?s) my (?:num|cell|phone)|(?:call|text|txt|ring|whatsapp) me|hmu"
    r"|on whatsapp|llamame|me liga|appelle|chiamami|ruf |(?:pe|par) call)"
)
_TOKEN = re.compile("[a-z]+|[\u0900-\u0963]+|[#📞📱☎📲]")
_SENTENCE_END = re.compile(r"(?<=\w{4})[.!] (?=[a-z])|! ")
_AREA_CODE = re.compile(r"(?:area|country) code|in code")


def cue(reading: Reading, start: int, end: int) -> Literal["phone", "other"] | None:
    """The nearest telling word decides: "to order, call ..." against "call about order ..."."""
    if _UNIT.match(reading.text, end):
        return "other"
    if _PHONE_AFTER.match(reading.text, end):
        return "phone"
    before = _AREA_CODE.sub("phone", reading.before(start, 48))
    words = _TOKEN.findall(before)[-7:]
    this_sentence = _TOKEN.findall(_SENTENCE_END.split(before)[-1])
    for index in reversed(range(len(words))):
        if words[index] in _OTHER and words[index] in this_sentence:
            return "other"
        if words[index] in _PHONE:
            return "phone"
        if index and words[index] in _NUMBER and words[index - 1] in _OWNERS:
            return "phone"
    return None

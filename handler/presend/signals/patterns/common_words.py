"""Everyday words that stand where a user name or a site's name could. Model-written."""

from presend.signals.patterns.reading import word_set

COMMON_WORDS = word_set("""
    a about account accounts acting active actually add address after again ago all almost alone
    already also always am an and another any anymore anyone anything anyway app apps are around
    art as ask at available away awesome awful babe baby back bad balance basic be because been
    before below best better big bio black blank blue bomb boring both bro broke broken buggy busy
    but buy by call came can cash cats chaos chaotic chat check cheaper classic clean come content
    cool could crap crazy cringe cute daily data day days dead deal details did different direct
    do does dogs done dont down dry dude dumb each early easier easy either else email empty
    enough even ever every everyday everyone everything everywhere fake family famous faster
    favorite favourite feed few find fine fire first follow followers food for forever found free
    friday friend friends from frozen full fun funny garbage get girl glitchy go gold gone good got
    great green group groups guess guys had haha hahaha handle has have he hello her here hey
    hidden him his history home horrible how huge i id idk if im in inactive info insane instead
    into is isnt it its job just kinda last late later less life like link links list
    little live lmao lol long look looks lost love mad mail man many maybe me meet meme memes mess
    message messages messy mine mode monday money month more morning most much music my name
    never new news next nice night no none nope normal not nothing now nuts of off offline often
    oh ok okay old on once one online only open or order other our out over overrated page people
    perfect personal phone photo photos pic pics picture pictures please pls plz polka post posts
    pretty private profile public quiet random rather ready real really red reels right rubbish
    sad safe safer sale same saturday saw school secret see seen sell send sent server she shit
    shop silly simple since site slow so some someone something sometime sometimes soon sorry spam
    start status stay still stories story streak streaks stuck stuff stupid sucks sunday super
    sure terrible text than thanks that thats the their them then there these they thing things
    this those though thursday time to today together tomorrow tonight too toxic trash travel true
    try tuesday two u ugly up update ur us use user username very video videos want was we website
    wednesday week weekend weird well were what whatever when where which white who why wild will
    with without work works worse worst would wrong wtf yeah year yes yesterday yet you your yours
    abysmal aesthetic bland brutal bust clear cringey dormant dull filthy gross happy harder lame
    laggy legit mediocre minimal nerdy obsolete okayish overkill pointless quicker rough scary
    shitty sketchy small smaller sparse stale strange tame tiny unreal wholesome worthless
    ahora aqui bloqueado caido cerrado correo cuenta despues el ella es esta gracias hoy la luego
    manana mejor mi mismo nada nuevo nunca para pero por privada privado publico que siempre
    tambien todo tu un una vacio y yo
    agora amanha depois e ele fechado hoje mais meu mesmo muito nao novo o os sempre tambem um
    aussi bloque ce demain est et je le les maintenant meme moi mon nul pas prive un une vide
    aber auch bitte das dem den der die ein heute immer ist kaputt leer mein mich morgen neu nicht
    offentlich privat und
    adesso anche bloccato chiuso domani il mio non nuovo oggi privato pubblico stesso vuoto
    abhi band bhi hai hain karo kya mera meri nahi par pe wahi
""")

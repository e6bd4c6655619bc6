"""What learning systems and registrars call their columns, roles and states, in the languages that we know."""

import re
import unicodedata


def plain(text: str) -> str:
    """Without case, accents or punctuation, so that N° d'étudiant and n_d_etudiant are alike."""
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    unaccented = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    return re.sub(r"[\W_]+", " ", unaccented).strip()


def _terms(*lines: str) -> tuple[str, ...]:
    return tuple(plain(term) for line in lines for term in line.split(","))


# Headings of the number that an institution gives a student.
NUMBERS = _terms(
    "SIS User ID, ID number, Student ID, StudentID, Student number, Student no",
    "OrgDefinedId, Org Defined ID, SID, idnumber",
    "ID-Nummer, Matrikelnummer, Matrikelnr., Matr.-Nr., Studentnummer, Studentennummer",
    "Numéro d'identification, Numéro d'étudiant, Numéro étudiant, N° étudiant, Matricule",
    "Número de ID, Número ID, Número de identificación, Matrícula, ID de estudiante",
    "Codice identificativo, Matricola, Número de identificação, Número de identificação (ID)",
    "Numer ID, Numer indeksu, Numer identyfikacyjny, Tunnistenumero, Opiskelijanumero, Identifikační číslo",
    "ID numarası, Öğrenci numarası, Индивидуальный номер, Идентификационный номер, IDナンバー, 学籍番号, 学号",
)
LOGINS = _terms(
    "User ID, SIS Login ID, ID, Username, Login, NetID, User name, Login ID",
    "Anmeldename, Benutzername, Nom d'utilisateur, Nombre de usuario, Gebruikersnaam",
    "Nome utente, Identificação de usuário, Nome de usuário, Nome de utilizador",
    "Användarnamn, Brugernavn, Brukernavn, Käyttäjätunnus, Nazwa użytkownika, Uživatelské jméno",
    "Kullanıcı adı, Логин, ユーザ名, 用户名",
)
ADDRESSES = _terms(
    "Email address, Email, E-mail, E-mail address",
    "E-Mail-Adresse, Adresse de courriel, Adresse e-mail, Courriel, E-mailadres",
    "Dirección de correo, Dirección Email, Correo electrónico, Correo, Adreça electrònica",
    "Indirizzo email, Indirizzo e-mail, Endereço de email, Endereço de e-mail",
    "E-postadress, E-postadresse, Sähköpostiosoite, Adres e-mail, E-mailová adresa",
    "E-posta adresi, Адрес электронной почты, メールアドレス, 电子邮件地址",
)
# In order of preference. A row whose cell is blank takes the next column that has one.
IDS = (*NUMBERS, *LOGINS, *ADDRESSES)

FULL_NAMES = _terms(
    "Student, Name, Student name, Full name, Names, Students, Members",
    "Vollständiger Name, Nom complet, Nombre completo, Nome completo, Volledige naam, Naam",
)
FIRST_NAMES = _terms(
    "First name, FirstName, Given name, First",
    "Vorname, Prénom, Nombre, Nombre(s), Nome, Voornaam, Förnamn, Fornavn, Etunimi",
    "Imię, Křestní jméno, Adı, Ad, Имя, 名",
    # A given name in Catalan. In French it is the family name, and Prénom is found first.
    "Nom",
)
LAST_NAMES = _terms(
    "Last name, LastName, Surname, Family name, Last",
    "Nachname, Familienname, Nom de famille, Apellido(s), Apellidos, Apellido, Cognoms, Cognome",
    "Sobrenome, Apelido, Achternaam, Efternamn, Efternavn, Etternavn, Sukunimi",
    "Nazwisko, Příjmení, Soyadı, Soyad, Фамилия, 姓",
)
# Beside a column of given names, these mean the family name.
NAMES_OR_LAST_NAMES = _terms("Name, Nom, Naam")
GROUPS = _terms("Group, Team, Group name, Group ID")
HEADINGS = frozenset((*IDS, *FULL_NAMES, *FIRST_NAMES, *LAST_NAMES, *GROUPS))
# Headings that could as well be part of somebody's name.
DOUBTFUL_HEADINGS = frozenset(_terms("Student, First, Last, Sid, Nom, Nome, Naam, Ad, Adi, 名, 姓"))

BRIGHTSPACE_HEADINGS = _terms("OrgDefinedId, Org Defined ID, End-of-Line Indicator")

ROLE_HEADINGS = _terms("Role, Roles, Course role, Role name, Rolle, Rollen, Rol, Ruolo, Ruoli, Papel, Papéis")
STAFF_ROLES = _terms(
    "Instructor, Teacher, Non-editing teacher, editingteacher, Professor, Lecturer, Faculty, Staff, Tutor",
    "TA, Teaching assistant, Assistant, Grader, Marker, Reader, Facilitator, Observer, Guest",
    "Designer, Course designer, Course builder, Course creator, Manager, Administrator, Admin",
    "TeacherEnrollment, TaEnrollment, DesignerEnrollment, ObserverEnrollment",
    "Trainer, Trainer/in, Trainer/in ohne Bearbeitungsrecht, Dozent, Dozent/in, Tutor/in, Lehrende, Manager/in",
    "Enseignant, Enseignant non éditeur, Tuteur, Gestionnaire, Profesor, Profesor sin permiso de edición, Gestor",
    "Docente, Docente non editor, Professor não editor, Moderador, Leraar, Leraar zonder bewerken, Docent",
)
DEMO_ROLES = _terms("Demo student, Test student, Dummy student, Preview student, StudentViewEnrollment")
DEMO_NAMES = _terms(
    "Test Student, Student Test, Demo Student, Student Demo, ZZDemo ZZStudent, ZZStudent ZZDemo",
    "Preview Student, Student Preview, Testteilnehmer, Teststudent, Étudiant test, Estudiante de prueba",
)

STATUS_HEADINGS = _terms(
    "Status, Enrollment status, Enrolment status, Enrollment state, Registration status, Reg status",
    "Statut, Estado, Stato, Situação",
)
WITHDRAWN_STATES = _terms(
    "Withdrawn, Withdrew, Withdrawal, Dropped, Drop, Inactive, Suspended, Unenrolled, Not enrolled, Not current",
    "Deleted, Disabled, Cancelled, Canceled, Unavailable",
    "Abgemeldet, Gesperrt, Inaktiv, Suspendu, Inactif, Désinscrit, Suspendido, Inactivo, Baja",
    "Sospeso, Ritirato, Suspenso, Inativo, Geschorst, Uitgeschreven",
)
# Moodle's column says yes of a student who has left, and Blackboard's says no.
SUSPENDED_HEADINGS = _terms(
    "Suspended, Withdrawn, Dropped, Gesperrt, Suspendu, Suspendido, Sospeso, Suspenso, Geschorst",
    "Avstängd, Suspenderet, Suspendert, Zawieszony, Pozastaveno",
)
AVAILABLE_HEADINGS = _terms("Availability, Available, Verfügbarkeit, Disponibilité, Disponibilidad, Beschikbaarheid")
YES = _terms("Yes, Y, True, 1, Ja, Oui, Sí, Sim, Tak, Ano")
NO = _terms("No, N, False, Nein, Non, Nee, Unavailable")

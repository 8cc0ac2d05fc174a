"""One step of a strict python3-saml service provider: a JSON call on stdin, its result on stdout."""
import json
import sys

from onelogin.saml2.auth import OneLogin_Saml2_Auth
from onelogin.saml2.idp_metadata_parser import OneLogin_Saml2_IdPMetadataParser
from onelogin.saml2.settings import OneLogin_Saml2_Settings
from onelogin.saml2.xml_utils import OneLogin_Saml2_XML

call = json.load(sys.stdin)
settings = {
    "strict": True,
    "sp": call["sp"],
    "security": {"allowSingleLabelDomains": True, **call["security"]},
}


def auth():
    metadata = call["idpMetadata"]
    checked = OneLogin_Saml2_XML.validate_xml(metadata, "saml-schema-metadata-2.0.xsd")
    assert not isinstance(checked, str), checked
    settings["idp"] = OneLogin_Saml2_IdPMetadataParser.parse(metadata)["idp"]
    request = {
        "http_host": "localhost:8080",
        "script_name": "/" + call["step"],
        "get_data": call.get("query", {}),
        "post_data": call.get("posted", {}),
    }
    return OneLogin_Saml2_Auth(request, settings)


def metadata():
    xml = OneLogin_Saml2_Settings(settings, sp_validation_only=True).get_sp_metadata()
    return xml if isinstance(xml, str) else xml.decode()


def login():
    sp = auth()
    return {"url": sp.login("/back?a=b c", **call.get("options", {})), "id": sp.get_last_request_id()}


def acs():
    sp = auth()
    sp.process_response(call["id"])
    return {"error": sp.get_last_error_reason(), "nameId": sp.get_nameid(), "attributes": sp.get_attributes()}


def logout():
    sp = auth()
    return {"url": sp.logout("/back?a=b c", **call["options"]), "id": sp.get_last_request_id()}


def sls():
    sp = auth()
    ended = []
    url = sp.process_slo(request_id=call.get("id"), delete_session_cb=lambda: ended.append(True))
    return {"errors": sp.get_errors(), "reason": sp.get_last_error_reason(), "ended": bool(ended), "url": url}


steps = {"metadata": metadata, "login": login, "acs": acs, "logout": logout, "sls": sls}
json.dump(steps[call["step"]](), sys.stdout)

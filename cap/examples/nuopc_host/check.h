#define CHECK if (ESMF_LogFoundError(rc, line=__LINE__, file="example host")) return

#define RETURN_ON_ERROR if (ESMF_LogFoundError(rc, line=__LINE__, file=THIS_FILE)) return
